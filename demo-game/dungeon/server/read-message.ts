import * as v from 'valibot';
import { MAP_HEIGHT, MAP_WIDTH } from '../shared/grid.js';
import type { ClientMessage } from '../shared/messages.js';

const below = (limit: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(limit - 1));

const MESSAGE = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant('type', [
    v.object({ type: v.literal('start') }),
    v.object({ type: v.literal('quit') }),
    v.object({ type: v.literal('step'), direction: v.picklist(['north', 'east', 'south', 'west']) }),
    v.object({ type: v.literal('walk'), x: below(MAP_WIDTH), y: below(MAP_HEIGHT) }),
    v.object({ type: v.literal('use'), item: v.picklist(['potion', 'scroll']) }),
    v.object({ type: v.literal('view'), left: v.number(), top: v.number(), tile: v.number() }),
  ]),
);

/** A client's message, or undefined for anything else. */
export function readMessage(data: unknown): ClientMessage | undefined {
  const { success, output } = v.safeParse(MESSAGE, data);
  return success ? output : undefined;
}
