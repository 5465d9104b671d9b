import type { ScheduleAdapter, SystemRef } from '../protocol/adapter.js';
import { describeValue, Listeners, TickscopeError } from '../protocol/basics.js';
import { toErrorInfo } from '../protocol/messages.js';
import type { At } from '../protocol/params.js';
import { endedBy, MomentLog } from './moment-log.js';
import type { Recorder } from './recorder.js';
import type { Moment, Past, Source } from './snapshots/moment.js';
import type { Snapshot } from './snapshots/snapshot.js';
import { Thinning } from './thinning.js';

export interface HistoryOptions {
  /** The memory that history may take. Default 256. */
  megabytes?: number;
  /** Records after every system whatever that costs, instead of thinning. Default false. */
  everySystem?: boolean;
}

export const MEGABYTE = 2 ** 20;

/** A world that did not fit, or could not be recorded, is tried again every this many frames. */
const RETRY_FRAMES = 600;

export function checkBudget(megabytes: number): number {
  if (typeof megabytes === 'number' && megabytes > 0 && megabytes <= 65_536) return megabytes * MEGABYTE;
  throw new TickscopeError(
    'bad-argument',
    `History takes above 0 and up to 65536 megabytes, not ${describeValue(megabytes)}.`,
  );
}

/** Records a world as it runs, and moves it back and forth through what was recorded. */
export class History {
  readonly log: MomentLog;
  readonly thinning = new Thinning();
  budget: number;
  /** Why nothing is being recorded. */
  fault: string | undefined;
  /** The moment that the world is at, while that is in the past. */
  cursor: number | undefined;
  /** Why that moment is only being looked at, with the world itself left in the present. */
  onlyLooking: string | undefined;
  /** Hears that all after a moment has been dropped. */
  readonly drops = new Listeners<(after: number) => void>();
  /** Keeps recording in full whatever it costs, for a breakpoint that compares with the frame before. */
  needsDetail = false;
  private readonly recorder: Recorder;
  private readonly schedule: ScheduleAdapter;
  private readonly everySystem: boolean;
  /** The position to come back to from the past. */
  private present: unknown;
  /** Whether systems have run since the newest moment. */
  private unseen = false;
  private detailed = true;
  /** Frames completed when last looked at. Any other number means that the world was reset or loaded. */
  private frame: number;
  private ran: SystemRef[] = [];
  private ms: number[] = [];
  private cost = 0;
  private snapshots = 0;

  constructor(recorder: Recorder, schedule: ScheduleAdapter, options: HistoryOptions, past: Past | undefined) {
    this.recorder = recorder;
    this.schedule = schedule;
    this.everySystem = options.everySystem ?? false;
    this.log = new MomentLog(past ?? {});
    this.budget = past ? this.log.bytes : checkBudget(options.megabytes ?? 256);
    this.frame = schedule.frame;
    this.sync();
  }

  advancing(): void {
    this.noticeJump();
    this.branch();
    this.detailed = this.everySystem || this.needsDetail || this.schedule.paused || this.thinning.stride === 0;
    this.cost = 0;
    this.snapshots = 0;
    if (this.detailed) this.sync();
  }

  /** Also takes the changes that were left for the end of the frame, which have no time of their own. */
  systemEnded(system: SystemRef | undefined, ms?: number): void {
    if (system && ms !== undefined) {
      this.ran.push(system);
      this.ms.push(ms);
    }
    if (this.detailed) this.record(system ? 'system' : 'outside', system);
    else this.unseen = true;
  }

  frameEnded(): void {
    const { log, schedule, thinning, detailed } = this;
    const { frame } = schedule;
    this.frame = frame;
    if (frame % RETRY_FRAMES === 0) this.fault = undefined;
    const unfinished = detailed && log.newest?.midFrame === true;
    const due = detailed || frame - (log.newest?.frame ?? -Infinity) >= thinning.stride;
    if (!unfinished && due) this.record('outside', undefined);
    if (due && log.newest?.frame === frame)
      log.amend({ midFrame: false, endsFrame: true, position: this.recorder.position() });
    if (log.newest) log.addFrame({ frame, systems: this.ran.slice(), ms: this.ms.slice(), detailed });
    if (!this.everySystem && !schedule.paused) thinning.frameEnded(this.cost, this.snapshots, this.ran.length);
    this.ran.length = 0;
    this.ms.length = 0;
  }

  /** Records whatever has changed outside any system, so that the newest moment is the present. */
  sync(): void {
    this.noticeJump();
    if (this.cursor === undefined) this.record('outside', undefined, true);
  }

  /** Starts afresh if the game has reset or loaded its world, which shows in its frame. */
  noticeJump(): void {
    const expected = this.cursor === undefined || this.onlyLooking ? this.frame : endedBy(this.at(this.cursor));
    if (this.schedule.frame === expected) return;
    this.clear();
    this.record('outside', undefined);
  }

  /** Runs a viewer's edit, and gives the world before and after it. In the past, one that is made drops the later moments. */
  edit(label: string, run: () => void): readonly [Snapshot, Snapshot] | undefined {
    if (this.onlyLooking)
      throw new TickscopeError('unsupported', `Go back to the present to edit. ${this.onlyLooking}`);
    this.sync();
    const before = this.fault === undefined ? this.recorder.capture() : undefined;
    const position = this.recorder.position();
    let made = false;
    try {
      run();
      made = true;
    } finally {
      if (before && (made || this.recorder.capture() !== before)) this.recordEdit(label, before, position);
    }
    const after = this.log.newest?.snapshot;
    return before && after && [before, after];
  }

  /** Puts something on the timeline, at the present. */
  mark(kind: string, label: string): void {
    const { log } = this;
    this.sync();
    if (log.newest && this.cursor === undefined)
      log.addMark({ kind, label, frame: log.newest.frame, moment: log.moments.last });
  }

  /** Makes the moment that the world is at the present, and drops all after it. A look at the past just ends. */
  branch(): void {
    if (this.onlyLooking) this.stopLooking();
    const { cursor, log } = this;
    if (cursor === undefined) return;
    const { frame, midFrame } = log.moments.at(cursor);
    const ran = this.ranBefore(cursor);
    const times = log.frames.search((each) => each.frame >= frame);
    const ms = log.frames.has(times) ? log.frames.at(times).ms : this.ms;
    this.ran = midFrame ? ran : [];
    this.ms = this.ran.map((_, i) => ms[i] ?? 0);
    this.cursor = undefined;
    this.frame = endedBy(log.moments.at(cursor));
    log.dropAfter(cursor);
    this.dropped(cursor);
  }

  /** Pauses, and puts the world at a moment that `resolve` gave. With `orLook`, one that cannot be restored is shown instead. */
  seek(number: number, orLook = false): void {
    const { log, recorder } = this;
    const { snapshot, position } = log.moments.at(number);
    const isNewest = number === log.moments.last;
    const lack = typeof recorder.restore === 'string' ? recorder.restore : recorder.whyNotRestore?.(snapshot);
    if (lack !== undefined && !orLook && !isNewest) throw new TickscopeError('unsupported', lack);
    this.schedule.setPaused(true);
    if (this.onlyLooking) this.stopLooking();
    if (typeof recorder.restore === 'string' || (lack !== undefined && !isNewest)) {
      if (this.cursor !== undefined) this.seek(log.moments.last);
      if (!isNewest) [this.cursor, this.onlyLooking] = [number, lack];
      return;
    }
    if (this.cursor === undefined && isNewest) return;
    if (this.cursor === undefined) this.present = recorder.position();
    this.cursor = isNewest ? undefined : number;
    recorder.restore(snapshot, isNewest ? this.present : position);
    this.fit();
  }

  /** The number of the moment that `at` names, or an error that says what was recorded. */
  resolve({ frame, moment }: At): number {
    const { moments } = this.log;
    if (moments.length === 0) throw new TickscopeError('not-recorded', this.fault ?? 'Nothing has been recorded yet.');
    if (moment === 'now') return moments.last;
    const number = moment ?? (frame === undefined ? (this.cursor ?? moments.last) : this.log.ofFrame(frame));
    if (number !== undefined && moments.has(number)) return number;
    const [first, last] = this.range();
    const why =
      frame !== undefined && frame > first && frame < last
        ? 'recording was thinned there'
        : `history has frames ${first} to ${last}`;
    throw new TickscopeError(
      'not-recorded',
      `${moment === undefined ? `Frame ${frame}` : `Moment ${moment}`} is not recorded: ${why}.`,
    );
  }

  at(number: number): Moment {
    return this.log.moments.at(number);
  }

  /** The oldest and the newest complete frame. */
  range(): [number, number] {
    const { moments, newest } = this.log;
    const last = newest ? endedBy(newest) : this.frame;
    return [newest ? Math.min(last, moments.at(moments.first).frame) : last, last];
  }

  setBudget(megabytes: number): void {
    if (this.schedule.frozen !== undefined) throw new TickscopeError('unsupported', this.schedule.frozen);
    this.budget = checkBudget(megabytes);
    this.fault = undefined;
    this.fit();
    this.sync();
  }

  private stopLooking(): void {
    this.cursor = undefined;
    this.onlyLooking = undefined;
  }

  private dropped(after: number): void {
    for (const { value } of this.drops.entries) value(after);
  }

  /** Lets go of everything. */
  clear(): void {
    this.stopLooking();
    this.frame = this.schedule.frame;
    this.log.dropAfter(-1);
    this.recorder.release();
    this.dropped(-1);
  }

  /** The systems of its frame that had run by a moment. */
  private ranBefore(number: number): SystemRef[] {
    const { moments } = this.log;
    const { frame } = moments.at(number);
    const earlier = moments.slice(
      moments.search((moment) => moment.frame >= frame),
      number,
    );
    return [...new Set(earlier.flatMap(({ system }) => system ?? []))];
  }

  private recordEdit(label: string, before: Snapshot, position: unknown): void {
    this.branch();
    // In the past, systems that run while paused may have written to the world since it was put there.
    if (before !== this.log.newest?.snapshot) this.add('outside', undefined, before, position);
    this.record('dashboard', undefined);
    this.mark('edit', label);
  }

  /** No fault here may reach the game's loop: it stops the recording instead. */
  private record(source: Source, system: SystemRef | undefined, onlyIfChanged = false): void {
    if (this.fault !== undefined) return;
    const start = performance.now();
    try {
      const snapshot = this.recorder.capture();
      if (!onlyIfChanged || this.unseen || snapshot !== this.log.newest?.snapshot)
        this.add(source, system, snapshot, this.recorder.position());
    } catch (error) {
      this.giveUp(`The world could not be recorded: ${toErrorInfo(error).message}`);
    }
    this.cost += performance.now() - start;
    this.snapshots++;
  }

  private add(source: Source, system: SystemRef | undefined, snapshot: Snapshot, position: unknown): void {
    const { frame, midFrame } = this.schedule;
    const cause = this.unseen ? { source: 'unknown' as const, system: undefined } : { source, system };
    this.unseen = false;
    this.log.add({
      frame: midFrame ? frame + 1 : frame,
      midFrame,
      endsFrame: false,
      source: cause.source,
      system: cause.system,
      snapshot,
      position,
    });
    this.fit();
  }

  private fit(): void {
    const { log, budget } = this;
    if (log.bytes <= budget) return;
    log.shrink(budget, this.cursor ?? log.moments.last);
    if (log.bytes <= budget || this.cursor !== undefined) return;
    const [needed, given] = [log.bytes, budget].map((bytes) => Number((bytes / MEGABYTE).toPrecision(3)));
    this.giveUp(`One snapshot of this world takes ${needed} MB, and history may take ${given} MB.`);
  }

  private giveUp(fault: string): void {
    this.fault = fault;
    this.clear();
  }
}
