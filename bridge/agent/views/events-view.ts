import type { ChangeListener, WorldAdapter } from '../../protocol/adapter.js';
import type { ViewResult, WorldEvent } from '../../protocol/views.js';
import type { View } from './view.js';

/** Entity events listed for one frame. The rest of a burst is only counted. */
const PER_FRAME = 200;

/** Events listed in one update. A viewer that falls behind gets the latest. */
const PER_UPDATE = 1000;

/** Gathers the changes that a world reports until the viewer is ready for them. */
export class EventsView implements View<ViewResult<'events'>> {
  readonly isStream = true;
  readonly close: () => void;
  private readonly adapter: WorldAdapter;
  private counts: Record<string, number> = {};
  private events: WorldEvent[] = [];
  private total = 0;
  private frame = -1;
  private listedInFrame = 0;
  private begun = false;

  constructor(adapter: WorldAdapter) {
    this.adapter = adapter;
    const stops = [
      adapter.watch(this.record),
      adapter.watchEvents((name, entity) => this.record('custom', entity, [name])),
    ];
    this.close = () => {
      for (const stop of stops) stop();
    };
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

  private readonly record: ChangeListener = (kind, entity, names, target) => {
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
      system: schedule?.running,
      entity: entity?.toString(),
      names: [...names],
      target: target?.toString(),
    });
  };
}
