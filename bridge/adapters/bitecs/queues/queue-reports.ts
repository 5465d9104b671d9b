import { sameItems } from '../../../history/snapshots/captured.js';
import type { RunningCode } from '../../polled/rewinding/rewinder.js';

/** An enter or exit queue of the library. */
export interface QueueSource {
  readonly kind: 'enter' | 'exit';
  readonly query: object;
  /** What the query asks for. Two queries with the same items have the same entities. */
  readonly terms: readonly unknown[];
  /** The entities that the query has now. */
  members(): number[];
  /** The ids that the library would report next. */
  waiting(): readonly number[];
}

/** By id, the token of an entity. It tells that entity from a later one with the same id. */
type Entities = Map<number, unknown>;

/** The token of an entity that had left before the rewind. */
const GONE = Symbol('gone');

/** A queue that has not been read this many frames after a rewind is taken to be out of use. */
const FRAMES_TO_READ = 2;

/** A queue, and what is known of the code that reads it. */
class Queue {
  readonly source: QueueSource;
  /** Unknown while only code outside any system has read it, and never in a pass that only draws. */
  reader: 'drawing' | 'logic' | 'unknown' = 'unknown';
  system: string | undefined;
  /** From a rewind until the reader has caught up: the entities that it takes the query to have. */
  seen: Entities | undefined;
  /** The ids that an enter queue left out of its last report, because their exit had to come first. */
  delayed = new Set<number>();

  constructor(source: QueueSource) {
    this.source = source;
  }
}

function countsOf(ids: Iterable<number>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const eid of ids) counts.set(eid, (counts.get(eid) ?? 0) + 1);
  return counts;
}

/**
 * Decides what enter and exit queries report after a rewind. Game logic gets what the queue held at that moment, so
 * that the future repeats. Code that draws has sprites which no rewind has touched, so it gets the difference between
 * what it has seen and the world.
 *
 * An id that now means another entity has to exit and then enter, in whichever order the game reads the two queues. So
 * its entry waits until its exit has been read, which may take a second pass. Meanwhile the id is hidden from the
 * queries of code that draws, since that may have no sprite for it.
 */
export class QueueReports {
  private readonly code: RunningCode;
  private readonly tokenOf: (eid: number) => unknown;
  private readonly queues = new Map<QueueSource, Queue>();
  private rewoundAt = 0;
  private hasLeftOut = false;

  constructor(code: RunningCode, tokenOf: (eid: number) => unknown) {
    this.code = code;
    this.tokenOf = tokenOf;
  }

  /** Makes known a queue that the game has read. */
  add(source: QueueSource): Queue {
    const queue = this.queues.get(source) ?? new Queue(source);
    this.queues.set(source, queue);
    return queue;
  }

  /** Notes what each reader has seen, unless an earlier rewind has done so and the queue has not been read since. */
  beforeRewind(): void {
    for (const queue of this.ofKind('exit')) queue.seen ??= this.seenByExit(queue);
    for (const queue of this.ofKind('enter')) {
      queue.seen ??= this.entitiesOf(queue, new Set(queue.source.waiting()));
      queue.delayed.clear();
    }
    this.rewoundAt = this.code.frame;
    this.hasLeftOut = false;
  }

  /** Called as the game reads a queue. Returns the ids to report in place of all that it holds, if those are others. */
  read(source: QueueSource): number[] | undefined {
    const queue = this.add(source);
    const { draws, running } = this.code;
    queue.system = running;
    if (draws || running !== undefined) queue.reader = draws ? 'drawing' : 'logic';
    const { seen } = queue;
    if (queue.reader !== 'drawing') queue.seen = undefined;
    else if (seen) return source.kind === 'enter' ? this.reportEntries(queue, seen) : this.reportExits(queue, seen);
    return undefined;
  }

  /** Whether `hiddenIds` may give any. */
  get mayHide(): boolean {
    if (this.code.frame > this.rewoundAt + FRAMES_TO_READ) return false;
    for (const queue of this.queues.values()) if (isBehind(queue)) return this.code.draws;
    return false;
  }

  /** The ids that a query which is read now must leave out. */
  hiddenIds(): Set<number> {
    const behind = this.mayHide ? this.ofKind('enter').filter(isBehind) : [];
    const hidden = new Set(behind.flatMap((queue) => [...queue.delayed, ...this.replacedIn(queue)]));
    this.hasLeftOut ||= hidden.size > 0;
    return hidden;
  }

  /** Whether an id has been delayed or hidden since the last call, so that the picture lacks something. */
  needsRedraw(): boolean {
    const { hasLeftOut } = this;
    this.hasLeftOut = false;
    return hasLeftOut;
  }

  /** `Rewinder.leftOut` for the queues. */
  leftOut(): string[] {
    const others = [...this.queues.values()].filter(({ reader }) => reader !== 'drawing');
    const readers = new Set(others.map(({ system }) => (system === undefined ? 'the game' : `the system "${system}"`)));
    return Array.from(
      readers,
      (reader) => `what ${reader} has made outside the world from enter and exit queries, unless it runs while paused`,
    );
  }

  private reportEntries(queue: Queue, seen: Entities): number[] {
    const entering = this.newTo(queue, seen);
    // An id is delayed only once, since the exit queue may never be read again.
    const delayed = new Set(this.replacedIn(queue).filter((eid) => !queue.delayed.has(eid)));
    const reported = entering.filter((eid) => !delayed.has(eid));
    for (const exit of this.ofKind('exit').filter((each) => each.seen && this.enterQueueOf(each) === queue))
      for (const eid of reported) exit.seen?.set(eid, this.tokenOf(eid));
    queue.delayed = delayed;
    queue.seen = delayed.size > 0 ? this.entitiesOf(queue, delayed) : undefined;
    this.hasLeftOut ||= delayed.size > 0;
    return reported;
  }

  private reportExits(queue: Queue, seen: Entities): number[] {
    const members = this.entitiesOf(queue);
    const leaving = [...seen.keys()].filter((eid) => members.get(eid) !== seen.get(eid));
    const enter = this.enterQueueOf(queue);
    for (const eid of leaving) enter?.seen?.delete(eid);
    queue.seen = enter?.delayed.size ? this.entitiesOf(queue, enter.delayed) : undefined;
    return leaving;
  }

  /** An entity whose entry has not been reported has no sprite, and one whose exit has not been reported still has. */
  private seenByExit(queue: Queue): Entities {
    const enter = this.enterQueueOf(queue);
    const entries = countsOf(enter?.seen ? this.newTo(enter, enter.seen) : (enter?.source.waiting() ?? []));
    const exits = countsOf(queue.source.waiting());
    const members = this.entitiesOf(queue);
    const seen: Entities = new Map();
    for (const eid of new Set([...members.keys(), ...exits.keys()])) {
      const balance = Number(members.has(eid)) + (exits.get(eid) ?? 0) - (entries.get(eid) ?? 0);
      if (balance > 0) seen.set(eid, exits.has(eid) ? GONE : members.get(eid));
    }
    return seen;
  }

  /** The ids that have yet to enter, and that an exit queue has yet to report for another entity. */
  private replacedIn(enter: Queue): number[] {
    const exits = this.ofKind('exit').filter(({ seen, reader }) => seen && reader !== 'logic');
    const awaitsExit = (eid: number) => exits.some(({ seen }) => seen?.has(eid) && seen.get(eid) !== this.tokenOf(eid));
    return enter.seen ? this.newTo(enter, enter.seen).filter(awaitsExit) : [];
  }

  /** The enter queue that most probably makes what an exit queue destroys. */
  private enterQueueOf({ source, system }: Queue): Queue | undefined {
    const closeness = (other: Queue) =>
      2 * Number(other.source.query === source.query) + Number(other.system === system);
    return this.ofKind('enter')
      .filter((other) => other.reader !== 'logic' && sameItems(other.source.terms, source.terms))
      .sort((a, b) => closeness(b) - closeness(a))[0];
  }

  private newTo({ source }: Queue, seen: Entities): number[] {
    return source.members().filter((eid) => seen.get(eid) !== this.tokenOf(eid));
  }

  private entitiesOf({ source }: Queue, except?: ReadonlySet<number>): Entities {
    const ids = source.members().filter((eid) => !except?.has(eid));
    return new Map(ids.map((eid) => [eid, this.tokenOf(eid)]));
  }

  private ofKind(kind: QueueSource['kind']): Queue[] {
    return [...this.queues.values()].filter(({ source }) => source.kind === kind);
  }
}

const isBehind = ({ source, reader, seen }: Queue) => source.kind === 'enter' && reader === 'drawing' && !!seen;
