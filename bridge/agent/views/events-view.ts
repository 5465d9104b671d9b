import type { EntityKey, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { ViewResult, WorldEvent } from '../../protocol/views.js';
import { LiveMatches } from '../query/live-matches.js';
import type { View, ViewContext } from './view.js';

/** Entity events listed for one frame. The rest of a burst is only counted. */
const PER_FRAME = 200;

/** Events listed in one update. A viewer that falls behind gets the latest. */
const PER_UPDATE = 1000;

/** Gathers events until the viewer is ready for them. */
class EventLog {
  private readonly adapter: WorldAdapter;
  private counts: Record<string, number> = {};
  private events: WorldEvent[] = [];
  private total = 0;
  private frame = -1;
  private listedInFrame = 0;
  private begun = false;

  constructor(adapter: WorldAdapter) {
    this.adapter = adapter;
  }

  /** The first update is sent even when empty: it tells the viewer that the stream has begun. */
  read(): ViewResult<'events'> | undefined {
    if (this.total === 0 && this.begun) return undefined;
    const events = this.events.slice(-PER_UPDATE);
    const batch = { counts: this.counts, events, omitted: this.total - events.length };
    this.begun = true;
    this.counts = {};
    this.events = [];
    this.total = 0;
    this.listedInFrame = 0;
    return batch;
  }

  readonly record = (
    kind: string,
    entity: EntityKey | undefined,
    names: readonly string[],
    target?: EntityKey,
    system?: string,
  ): void => {
    const schedule = typeof this.adapter.schedule === 'string' ? undefined : this.adapter.schedule;
    const frame = schedule ? schedule.frame + (schedule.midFrame ? 1 : 0) : 0;
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
    this.total++;
    if (frame !== this.frame) this.listedInFrame = 0;
    this.frame = frame;
    if (++this.listedInFrame > PER_FRAME && !kind.startsWith('archetype')) return;
    if (this.events.length >= 2 * PER_UPDATE) this.events = this.events.slice(-PER_UPDATE);
    this.events.push({
      kind,
      frame,
      system: system ?? schedule?.running,
      entity: entity?.toString(),
      names: [...names],
      target: target?.toString(),
    });
  };
}

/** The changes that a world reports. */
export function eventsView({ adapter }: ViewContext): View<ViewResult<'events'>> {
  const log = new EventLog(adapter);
  const stops = [
    adapter.watch?.(log.record),
    adapter.watchEvents?.((name, entity) => log.record('custom', entity, [name])),
  ];
  const close = () => {
    for (const stop of stops) stop?.();
  };
  const read = () => {
    adapter.poll?.();
    return log.read();
  };
  return { isStream: true, read, close };
}

/**
 * Entities that enter and exit a query. It checks after each system, so it also sees those that do both within a frame.
 */
export function monitorView({ adapter, time, hooks }: ViewContext, query: string): View<ViewResult<'monitor'>> {
  const log = new EventLog(adapter);
  const matches = new LiveMatches(adapter.reader, time, query);
  const check = (system?: SystemRef) => {
    const { entered, exited } = matches.update();
    for (const entity of exited) log.record('exit', entity, [query], undefined, system?.name);
    for (const entity of entered) log.record('enter', entity, [query], undefined, system?.name);
  };
  const read = () => {
    check();
    return log.read();
  };
  return { isStream: true, read, close: hooks?.afterSystem.add(check) };
}
