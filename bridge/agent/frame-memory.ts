import type { FrameListener, WorldAdapter } from '../protocol/adapter.js';
import { TickscopeError } from '../protocol/basics.js';
import { Baseline, isCostly } from './baseline.js';

/** Remembers the frame before this one, for `changed()` and `added()`: while a viewer asks for them, and at each step. */
export class FrameMemory implements FrameListener {
  private readonly adapter: WorldAdapter;
  private readonly holds = new Set<readonly string[]>();
  private baselines: Baseline[] = [];

  constructor(adapter: WorldAdapter) {
    this.adapter = adapter;
  }

  /** Copies these components after every frame, until the returned function is called. */
  hold(components: readonly string[]): () => void {
    const hold = [...components];
    this.holds.add(hold);
    this.capture(false);
    return () => this.holds.delete(hold);
  }

  beforeStep(): void {
    this.capture(true);
  }

  frameEnded(): void {
    this.capture(false);
  }

  forget(): void {
    this.baselines = [];
  }

  /** The world before its last frame, or before the frame in progress, with the values of `components`. */
  before(components: readonly string[]): Baseline {
    const { schedule } = this.adapter;
    if (typeof schedule === 'string') throw new TickscopeError('unsupported', schedule);
    const frame = schedule.midFrame ? schedule.frame : schedule.frame - 1;
    const baseline = this.baselines.find((each) => each.frame === frame);
    if (baseline && components.every((name) => baseline.components.has(name))) return baseline;
    throw new TickscopeError('not-recorded', 'The frame before this one was not recorded. Step one frame, or resume.');
  }

  private capture(all: boolean): void {
    const { reader, schedule } = this.adapter;
    if (typeof schedule === 'string' || schedule.midFrame) return;
    const { frame } = schedule;
    this.baselines = this.baselines.filter((each) => each.frame === frame - 1 || each.frame === frame);
    if (!all && this.holds.size === 0) return;
    const held = new Set([...this.holds].flat());
    const infos = reader.components().filter((info) => held.has(info.name) || (all && !isCostly(info)));
    const present = this.baselines.find((each) => each.frame === frame);
    if (present && infos.every(({ name }) => present.components.has(name))) return;
    this.baselines = [...this.baselines.filter((each) => each !== present), new Baseline(reader, frame, infos)];
  }
}
