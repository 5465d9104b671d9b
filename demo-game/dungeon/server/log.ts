import type { World } from 'tickscope';
import { Log, type LogLine } from '../shared/components.js';

const KEPT_LINES = 8;

/** Adds a line to the message log, which drops its oldest. */
export function say(world: World, text: string, tone: LogLine['tone'] = 'plain'): void {
  const log = world.resource(Log);
  log.lines = [...log.lines, { text, tone }].slice(-KEPT_LINES);
}
