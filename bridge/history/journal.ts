import type { ScheduleAdapter, SystemRef } from '../adapters/interface/adapter.js';
import { toErrorInfo } from '../protocol/messages.js';
import { endedBy, MomentLog } from './moment-log.js';
import type { Occasion, Recorder } from './recorder.js';
import type { Past, Source } from './snapshots/moment.js';
import type { Snapshot } from './snapshots/snapshot.js';
import { Thinning } from './thinning.js';

export const MEGABYTE = 2 ** 20;

/** A world that did not fit, or could not be recorded, is tried again every this many frames. */
const RETRY_FRAMES = 600;

/** All that the journal needs to know of a game's loop. It never pauses or steps one. */
export type Clock = Pick<ScheduleAdapter, 'frame' | 'midFrame' | 'paused'>;

export interface JournalOptions {
  /** In bytes. Undefined for just what `past` takes. */
  readonly budget: number | undefined;
  readonly everySystem: boolean;
  readonly past: Past | undefined;
  /** Called when it has stopped recording, and dropped all that it had. */
  gaveUp(): void;
}

type State =
  /** This frame gets a moment after each system. */
  | { readonly is: 'everySystem' }
  /** Recording costs too much, so this frame gets one moment at its end, or none. */
  | { readonly is: 'frameEnds' }
  /** Nothing is recorded until `retry`. */
  | { readonly is: 'gaveUp'; readonly fault: string };

const union = (a: ReadonlySet<string> | undefined, b: ReadonlySet<string> | undefined) =>
  a && b ? new Set([...a, ...b]) : (a ?? b);

const EVERY_SYSTEM: State = { is: 'everySystem' };
const FRAME_ENDS: State = { is: 'frameEnds' };

/**
 * Is told what happens in a game, and records a moment for each step:
 * `frameBegan`, then for each system perhaps `codeRan` and then `systemLeft`, then `frameEnded`.
 */
export class Journal {
  readonly log: MomentLog;
  readonly thinning = new Thinning();
  budget: number;
  /** Frames completed at the last report. Any other number means that the world was reset or loaded. */
  frame: number;
  /** A moment that must not be dropped to make room, since the world is at it. */
  pinned: number | undefined;
  /** Keeps recording in full whatever it costs, for a breakpoint that compares with the frame before. */
  needsDetail = false;
  /** The part of `log.bytes` that is not moments, but steps of undo. */
  private reserved = 0;
  private readonly recorder: Recorder;
  private readonly clock: Clock;
  private readonly options: JournalOptions;
  /** What the newest moment lacks: nothing, the writes to some thinned components, or all that some systems did. */
  private unseen: 'nothing' | 'thinned' | 'systems' = 'nothing';
  private state = EVERY_SYSTEM;
  private ran: SystemRef[] = [];
  private ms: number[] = [];
  private cost = 0;
  private snapshots = 0;
  private lastEnd = performance.now();

  constructor(recorder: Recorder, clock: Clock, options: JournalOptions) {
    this.recorder = recorder;
    this.clock = clock;
    this.options = options;
    this.log = new MomentLog(options.past ?? {});
    this.budget = options.budget ?? this.log.bytes;
    this.frame = clock.frame;
  }

  /** Why nothing is being recorded. */
  get fault(): string | undefined {
    return this.state.is === 'gaveUp' ? this.state.fault : undefined;
  }

  /** Records again, if it had given up. */
  retry(): void {
    if (this.state.is === 'gaveUp') this.state = this.stateForFrame;
  }

  /** Also called when a frame that was stopped goes on. */
  frameBegan(): void {
    if (this.state.is !== 'gaveUp') this.state = this.stateForFrame;
    this.cost = 0;
    this.snapshots = 0;
    if (this.state.is === 'everySystem') this.record('outside', undefined, true, false, 'inFrame');
  }

  /** Code that is no system's has run within a frame. */
  codeRan(): void {
    if (this.recordsSystems) this.record('outside', undefined, true, true, 'inFrame');
  }

  /** Also called, without `ms`, after the changes that a system left for the end of the frame. */
  systemLeft(system: SystemRef | undefined, ms?: number): void {
    if (system && ms !== undefined) {
      this.ran.push(system);
      this.ms.push(ms);
    }
    if (this.recordsSystems) this.record(system ? 'system' : 'outside', system, false, true, 'inFrame');
    else this.unseen = 'systems';
  }

  frameEnded(): void {
    const { log, thinning } = this;
    const isDetailed = this.state.is === 'everySystem';
    const { frame } = this.clock;
    this.frame = frame;
    if (frame % RETRY_FRAMES === 0) this.retry();
    const hasMoments = isDetailed && log.newest?.midFrame === true;
    const isDue = this.recordsSystems || frame - (log.newest?.frame ?? -Infinity) >= thinning.stride;
    if (hasMoments ? this.unseen !== 'nothing' : isDue)
      this.record('outside', undefined, hasMoments, false, 'frameEnd');
    if (isDue) this.timed(() => this.catchUp(true));
    if (isDue && log.newest?.frame === frame) log.endFrame(this.recorder.position());
    if (log.newest) log.addFrame({ frame, systems: this.ran.slice(), ms: this.ms.slice(), detailed: isDetailed });
    const now = performance.now();
    if (!this.options.everySystem && !this.clock.paused)
      thinning.frameEnded(this.cost, this.snapshots, this.ran.length, now - this.lastEnd);
    this.lastEnd = now;
    this.ran.length = 0;
    this.ms.length = 0;
  }

  /** Records whatever has changed outside any system, so that the newest moment is the present. */
  sync(): void {
    this.record('outside', undefined, true, false);
  }

  /** Records a moment whether or not anything has changed. */
  note(source: Source): void {
    this.record(source, undefined, false, false);
  }

  /** Adds a snapshot that was taken earlier. */
  add(
    source: Source,
    system: SystemRef | undefined,
    snapshot: Snapshot,
    position: unknown,
    stale?: ReadonlySet<string>,
  ): void {
    const { frame, midFrame } = this.clock;
    this.log.add({
      frame: midFrame ? frame + 1 : frame,
      midFrame,
      endsFrame: false,
      source,
      system,
      snapshot,
      position,
      stale,
    });
    this.fit();
  }

  /** Drops all after a moment, and goes on from there. */
  continueFrom(number: number): void {
    const { log } = this;
    const moment = log.moments.at(number);
    const times = log.frames.search(({ frame }) => frame >= moment.frame);
    const ms = log.frames.has(times) ? log.frames.at(times).ms : this.ms;
    this.ran = moment.midFrame ? log.systemsBefore(number) : [];
    this.ms = this.ran.map((_, i) => ms[i] ?? 0);
    this.frame = endedBy(moment);
    log.dropAfter(number);
  }

  /** Drops all moments. */
  clear(): void {
    this.frame = this.clock.frame;
    this.unseen = 'nothing';
    this.log.dropAfter(-1);
    this.recorder.release();
  }

  /** Counts memory that is held elsewhere towards the budget, in place of what was reserved before. */
  reserve(bytes: number): void {
    this.log.bytes += bytes - this.reserved;
    this.reserved = bytes;
    this.fit();
  }

  /** Drops the oldest moments until the rest are within the budget. */
  fit(): void {
    const { log, budget } = this;
    if (log.bytes <= budget) return;
    log.shrink(budget, this.pinned ?? log.moments.last);
    const ownBytes = log.bytes - this.reserved;
    if (ownBytes <= budget || this.pinned !== undefined) return;
    const [needed, given] = [ownBytes, budget].map((bytes) => Number((bytes / MEGABYTE).toPrecision(3)));
    this.giveUp(`One snapshot of this world takes ${needed} MB, and history may take ${given} MB.`);
  }

  private get stateForFrame(): State {
    return this.needsEverySystem || this.thinning.stride === 0 ? EVERY_SYSTEM : FRAME_ENDS;
  }

  /** A thinned frame is recorded in full from where the world is paused in it. */
  private get recordsSystems(): boolean {
    return this.state.is === 'everySystem' || this.needsEverySystem;
  }

  private get needsEverySystem(): boolean {
    return this.options.everySystem || this.needsDetail || this.clock.paused;
  }

  private record(
    source: Source,
    system: SystemRef | undefined,
    onlyIfChanged: boolean,
    mayThin: boolean,
    inLoop?: Occasion,
  ): void {
    if (this.state.is === 'gaveUp') return;
    this.snapshots++;
    this.timed(() => {
      const occasion = this.needsEverySystem ? undefined : inLoop;
      if (occasion === undefined) this.catchUp(false);
      const economy = mayThin && !this.needsEverySystem ? this.thinning.economy : undefined;
      const stale = economy !== undefined && economy.skipped.size > 0 ? economy.skipped : undefined;
      const snapshot = this.recorder.capture(economy, occasion);
      // If earlier systems' writes are in this snapshot too, its writer is unknown: a wrong name is worse than none.
      const isKnown = this.unseen === 'nothing' || (this.unseen === 'thinned' && stale && !economy?.isMixed);
      if (economy) economy.isMixed = false;
      if (!onlyIfChanged || this.unseen === 'systems' || snapshot !== this.log.newest?.snapshot)
        this.add(
          isKnown ? source : 'unknown',
          isKnown ? system : undefined,
          snapshot,
          this.recorder.position(),
          union(stale, this.recorder.stale),
        );
      this.unseen = stale ? 'thinned' : 'nothing';
    });
  }

  /** Records the changes that the recorder has passed over. Any of the code since may have made them. */
  private catchUp(isFrameEnd: boolean): void {
    const snapshot = this.recorder.catchUp?.(isFrameEnd);
    if (snapshot)
      this.add(
        'unknown',
        undefined,
        snapshot,
        this.recorder.position(),
        this.unseen === 'thinned' ? this.thinning.thinned : undefined,
      );
  }

  /** Counts some recording towards the frame's cost. No fault may reach the game's loop: it stops the recording instead. */
  private timed(work: () => void): void {
    if (this.state.is === 'gaveUp') return;
    const start = performance.now();
    try {
      work();
    } catch (error) {
      this.giveUp(`The world could not be recorded: ${toErrorInfo(error).message}`);
    }
    this.cost += performance.now() - start;
  }

  private giveUp(fault: string): void {
    this.state = { is: 'gaveUp', fault };
    this.clear();
    this.options.gaveUp();
  }
}
