import type { ScheduleAdapter, WorldAdapter } from '../adapters/interface/adapter.js';
import { describeValue, isPlainObject, Listeners, TickscopeError, tryEach } from '../from-runtime.js';
import type { At } from '../protocol/params.js';
import { IgnoreList } from './ignore-list.js';
import { Journal, MEGABYTE } from './journal.js';
import { leftOutAt } from './left-out.js';
import { endedBy, type MomentLog } from './moment-log.js';
import { PastVisit } from './past-visit.js';
import type { Recorder } from './recorder.js';
import type { Moment } from './snapshots/moment.js';
import { type Snapshot, snapshotBytes } from './snapshots/snapshot.js';
import { UndoStack } from './undo-stack.js';

export interface HistoryOptions {
  /** The memory that history may take. Default 256. */
  megabytes?: number;
  /** Records after every system whatever that costs, instead of thinning. Default false. */
  everySystem?: boolean;
  /** Components, resources and fields that are neither recorded nor rewound, such as `['neighbours', 'Body.mesh']`. */
  ignore?: readonly string[];
}

function checkBudget(megabytes: number): number {
  if (typeof megabytes === 'number' && megabytes > 0 && megabytes <= 65_536) return megabytes * MEGABYTE;
  throw new TickscopeError(
    'bad-argument',
    `History takes above 0 and up to 65536 megabytes, not ${describeValue(megabytes)}.`,
  );
}

/** Throws unless what a game passes as `history` makes sense. */
export function checkHistoryOptions(options: unknown): void {
  if (!isPlainObject(options)) return;
  if (options.megabytes !== undefined) checkBudget(options.megabytes as number);
  new IgnoreList(options.ignore);
}

/** Where the world is. */
type Place =
  | { readonly is: 'present' }
  /** The world itself has been put back to a moment. */
  | { readonly is: 'past'; readonly moment: number; readonly visit: PastVisit }
  /** A moment that cannot be restored is shown to viewers, while the world itself stays in the present. */
  | { readonly is: 'looking'; readonly moment: number; readonly why: string };

const PRESENT: Place = { is: 'present' };

/** Moves a world back and forth through what its journal has recorded. */
export class History {
  readonly journal: Journal;
  readonly log: MomentLog;
  readonly ignored: IgnoreList;
  /** Call `fitUndo` after changing it. */
  readonly undo = new UndoStack();
  /** Is told when the moments after one have been dropped, and with -1 when all have. */
  readonly drops = new Listeners<(after: number) => void>();
  private readonly adapter: WorldAdapter;
  private readonly recorder: Recorder;
  private readonly schedule: ScheduleAdapter;
  private place = PRESENT;
  /** Set while a single step of undo is over its share of the budget: history's oldest moment when that was last checked. */
  private oversizedUndoAt: number | undefined;

  constructor(adapter: WorldAdapter, recorder: Recorder, schedule: ScheduleAdapter, options: HistoryOptions) {
    const { past } = adapter;
    this.adapter = adapter;
    this.recorder = recorder;
    this.schedule = schedule;
    this.ignored = new IgnoreList(options.ignore);
    recorder.ignore?.(this.ignored);
    this.journal = new Journal(recorder, schedule, {
      budget: past ? undefined : checkBudget(options.megabytes ?? 256),
      everySystem: options.everySystem ?? false,
      past,
      gaveUp: () => this.cleared(),
    });
    this.log = this.journal.log;
    this.sync();
  }

  /** The moment that the world is at or that is being looked at, while that is in the past. */
  get cursor(): number | undefined {
    return this.place.is === 'present' ? undefined : this.place.moment;
  }

  /** Why that moment is only being looked at. */
  get onlyLooking(): string | undefined {
    return this.place.is === 'looking' ? this.place.why : undefined;
  }

  /** The names in `history.ignore` that nothing in the world has had so far. */
  get unmatchedIgnores(): string[] {
    const { reader } = this.adapter;
    if (this.ignored.paths.length === 0) return [];
    return this.ignored.unmatched([...reader.components(), ...reader.resources().map(({ info }) => info)]);
  }

  /** Systems are about to run, from wherever the world is. */
  advancing(): void {
    this.noticeJump();
    this.branch();
    if (this.oversizedUndoAt !== undefined && this.oversizedUndoAt !== this.log.moments.first) this.fitUndo();
    this.journal.frameBegan();
  }

  /** Code that only draws is about to run. */
  drawingBegan(): void {
    this.withVisit((visit) => visit.noteWrites());
  }

  drawingEnded(): void {
    this.withVisit((visit) => visit.resetBaseline());
  }

  /** Records whatever has changed outside any system, so that the newest moment is the present. */
  sync(): void {
    this.noticeJump();
    if (this.place.is === 'present') this.journal.sync();
  }

  /** Starts afresh if the frame number is not the expected one, which means that the game has reset or loaded its world. */
  noticeJump(): void {
    const { place, journal } = this;
    if (this.schedule.frame === (place.is === 'past' ? endedBy(this.at(place.moment)) : journal.frame)) return;
    this.clear();
    journal.note('outside');
  }

  /**
   * Runs a viewer's edit, and gives the world before and after it. An edit in the past drops the later moments. If `run`
   * throws or gives `'failed'`, that only happens if the world has changed all the same.
   */
  edit(label: string, run: () => 'made' | 'failed'): readonly [Snapshot, Snapshot] | undefined {
    if (this.onlyLooking)
      throw new TickscopeError('unsupported', `Go back to the present to edit. ${this.onlyLooking}`);
    this.sync();
    const before = this.journal.fault === undefined ? this.recorder.capture() : undefined;
    const position = this.recorder.position();
    let made = false;
    try {
      made = run() === 'made';
    } finally {
      made ||= before !== undefined && this.recorder.capture() !== before;
      if (before && made) this.recordEdit(label, before, position);
    }
    const after = made ? this.log.newest?.snapshot : undefined;
    return before && after && [before, after];
  }

  /** Puts something on the timeline, at the present. */
  mark(kind: string, label: string): void {
    const { log } = this;
    this.sync();
    if (log.newest && this.cursor === undefined)
      log.addMark({ kind, label, frame: log.newest.frame, moment: log.moments.last });
  }

  /** Makes the moment that the world is at the present, and drops all after it. If it is only looked at, nothing is dropped. */
  branch(): void {
    const { place } = this;
    if (place.is === 'present') return;
    this.moveTo(PRESENT);
    if (place.is === 'looking') return;
    place.visit.abandon();
    this.journal.continueFrom(place.moment);
    this.dropped(place.moment);
  }

  /** Pauses, and puts the world at a moment that `resolve` gave. With `orLook`, one that cannot be restored is shown instead. */
  seek(number: number, orLook = false): void {
    const { log, recorder } = this;
    const isNewest = number === log.moments.last;
    const whyNot =
      typeof recorder.restore === 'string' ? recorder.restore : recorder.whyNotRestore?.(this.at(number).snapshot);
    if (whyNot !== undefined && !orLook && !isNewest) throw new TickscopeError('unsupported', whyNot);
    this.schedule.setPaused(true);
    if (this.place.is === 'looking') this.moveTo(PRESENT);
    if (whyNot === undefined && !isNewest) this.goBack(number);
    else if (this.place.is === 'past') this.comeBack(this.place.visit);
    if (whyNot !== undefined && !isNewest) this.moveTo({ is: 'looking', moment: number, why: whyNot });
  }

  /** What the rewind to where the world is could not put back, each as a short phrase. */
  leftOut(): string[] {
    const { place } = this;
    return place.is === 'past' ? [...leftOutAt(this.at(place.moment)), ...(this.recorder.leftOut?.() ?? [])] : [];
  }

  /** The number of the moment that `at` names, or an error that says what was recorded. */
  resolve({ frame, moment }: At): number {
    const { moments } = this.log;
    if (moments.length === 0)
      throw new TickscopeError('not-recorded', this.journal.fault ?? 'Nothing has been recorded yet.');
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
    const last = newest ? endedBy(newest) : this.journal.frame;
    return [newest ? Math.min(last, moments.at(moments.first).frame) : last, last];
  }

  setBudget(megabytes: number): void {
    if (this.schedule.frozen !== undefined) throw new TickscopeError('unsupported', this.schedule.frozen);
    this.journal.budget = checkBudget(megabytes);
    this.journal.retry();
    this.fitUndo();
    this.sync();
  }

  /** Counts the steps of undo towards the budget. They may take half of what one snapshot leaves of it. */
  fitUndo(): void {
    const { undo, journal, log } = this;
    const snapshot = undo.bytes > 0 ? log.newest?.snapshot : undefined;
    const allowed = Math.max(0, journal.budget - (snapshot ? snapshotBytes(snapshot, undefined) : 0)) / 2;
    undo.shrink(allowed, log.moments.first);
    const { bytes } = undo;
    this.oversizedUndoAt = bytes > allowed ? log.moments.first : undefined;
    // A step that is too large is only kept while it shares its memory with history.
    journal.reserve(bytes > allowed ? 0 : bytes);
  }

  /** Drops all moments and all steps of undo. */
  clear(): void {
    this.journal.clear();
    this.cleared();
  }

  private cleared(): void {
    if (this.place.is === 'past') this.place.visit.abandon();
    this.moveTo(PRESENT);
    this.dropped(-1);
  }

  private moveTo(place: Place): void {
    this.place = place;
    this.journal.pinned = this.cursor;
  }

  private goBack(moment: number): void {
    const visit = this.place.is === 'past' ? this.place.visit : new PastVisit(this.adapter, this.recorder);
    const { snapshot, position } = this.at(moment);
    visit.noteWrites();
    this.moveTo({ is: 'past', moment, visit });
    try {
      this.restore(snapshot, position);
    } finally {
      visit.arrived();
    }
    this.journal.fit();
  }

  private comeBack(visit: PastVisit): void {
    visit.noteWrites();
    this.moveTo(PRESENT);
    const restorePresent = () => this.restore(this.at(this.log.moments.last).snapshot, visit.position);
    tryEach([restorePresent, () => visit.comeBack()], (step) => step());
    this.journal.sync();
    this.journal.fit();
  }

  private restore(snapshot: Snapshot, position: unknown): void {
    if (typeof this.recorder.restore !== 'string') this.recorder.restore(snapshot, position);
  }

  private withVisit(work: (visit: PastVisit) => void): void {
    try {
      if (this.place.is === 'past') work(this.place.visit);
    } catch {
      // An error here must not reach the game's loop. The next seek will run into it again, and report it.
    }
  }

  private dropped(after: number): void {
    this.undo.dropAfter(after);
    for (const { value } of this.drops.entries) value(after);
    this.fitUndo();
  }

  private recordEdit(label: string, before: Snapshot, position: unknown): void {
    this.branch();
    // In the past, systems that run while paused may have written to the world since it was put there.
    if (before !== this.log.newest?.snapshot) this.journal.add('outside', undefined, before, position);
    this.journal.note('dashboard');
    this.mark('edit', label);
  }
}
