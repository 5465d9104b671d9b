import { callAll, overrideMethod } from '../../polled/override-method.js';
import type { LibraryStateWriter, ListRestorer } from '../../polled/rewinding/library-state.js';
import type { RunningCode } from '../../polled/rewinding/rewinder.js';
import type { Context, Observable, Observer, Query } from '../bitecs-internals.js';
import { isLegacyQueue, observersOf } from '../bitecs-listeners.js';
import { QueueReports, type QueueSource } from './queue-reports.js';

/** The array in which an `enterQuery` or `exitQuery` collects ids. */
interface LegacyQueue {
  readonly ids: number[];
  /** A queue collects from its first read on. This is false in a world that has been rewound to before that. */
  hasBegun: boolean;
}

function replaceItems(array: number[], items: readonly unknown[]): void {
  array.length = 0;
  for (const item of items) array.push(item as number);
}

const QUEUE: ListRestorer<LegacyQueue> = {
  fill: (queue, items) => {
    replaceItems(queue.ids, items);
    queue.hasBegun = true;
  },
  drop: (queue) => {
    queue.hasBegun = false;
  },
};

/**
 * The array that a queue's observer pushes to. The library hides it in a closure. So this overrides `push` for one call
 * of the observer, takes the array, and adds nothing to it.
 */
function arrayOf(observer: Observer): number[] | undefined {
  let found: number[] | undefined;
  const { push } = Array.prototype;
  const end = overrideMethod(Array.prototype, 'push', function (this: number[]) {
    found = this;
  });
  try {
    if (Array.prototype.push !== push) observer(0);
  } finally {
    end();
  }
  return found;
}

/** Records and restores the queues of `enterQuery` and `exitQuery` from `bitecs/legacy`, and sees who reads them. */
export class LegacyQueues {
  readonly reports: QueueReports;
  private readonly context: Context;
  private readonly examined = new WeakSet<Observer>();
  private readonly queues: LegacyQueue[] = [];
  /** The arrays in which the queries that are hiding ids keep all their entities. */
  private readonly unhidden = new Map<Query, number[]>();
  private endHiding: (() => void) | undefined;

  constructor(context: Context, code: RunningCode) {
    this.context = context;
    this.reports = new QueueReports(code, (eid) => Map.prototype.get.call(context.entityComponents, eid));
  }

  save(writer: LibraryStateWriter): void {
    for (const query of this.context.queries) {
      this.examine(query, query.addObservable, 'enter');
      this.examine(query, query.removeObservable, 'exit');
    }
    // The writer gets a copy, since a `slice` of the array itself would count as a read.
    for (const queue of this.queues) if (queue.hasBegun) writer.list(queue, QUEUE, [...queue.ids]);
  }

  /** `query` returns a query's `dense` property, which the library does not use to add and remove entities. */
  aroundSystem(ran: boolean): void {
    const { unhidden, reports } = this;
    this.endHiding?.();
    this.endHiding = undefined;
    if (ran || !reports.mayHide) return;
    for (const query of this.context.queries) if (Array.isArray(query.dense)) unhidden.set(query, query.dense);
    const ends = Array.from(unhidden, ([query, dense]) => {
      const get = () => {
        const hidden = reports.hiddenIds();
        return hidden.size > 0 ? dense.filter((eid) => !hidden.has(eid)) : dense;
      };
      Object.defineProperty(query, 'dense', { get });
      return () => void Object.defineProperty(query, 'dense', { value: dense, writable: true });
    });
    this.endHiding = callAll([...ends, () => unhidden.clear()]);
  }

  private examine(query: Query, observable: Observable, kind: QueueSource['kind']): void {
    const observers = observersOf(observable);
    if (!observers?.size) return;
    for (const observer of observers) {
      if (this.examined.has(observer)) continue;
      this.examined.add(observer);
      const ids = isLegacyQueue(observer) ? arrayOf(observer) : undefined;
      if (ids) this.follow({ ids, hasBegun: true }, query, kind);
    }
  }

  /** The library reads a queue with `slice`, and then empties it. */
  private follow(queue: LegacyQueue, query: Query, kind: QueueSource['kind']): void {
    const { ids } = queue;
    const source: QueueSource = {
      kind,
      query,
      terms: [query],
      members: () => Array.from(this.unhidden.get(query) ?? query.dense).filter((eid) => !query.toRemove.has(eid)),
      waiting: () => ids,
    };
    overrideMethod(ids, 'slice', (...range: number[]) => {
      const report = this.reports.read(source) ?? (queue.hasBegun ? undefined : []);
      if (report) replaceItems(ids, report);
      queue.hasBegun = true;
      return Array.prototype.slice.call(ids, ...(range as [number?, number?]));
    });
    this.queues.push(queue);
    this.reports.add(source);
  }
}
