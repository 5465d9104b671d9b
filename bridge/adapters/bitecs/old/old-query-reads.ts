import type { RunningCode } from '../../polled/rewinding/rewinder.js';
import { QueueReports, type QueueSource } from '../queues/queue-reports.js';
import type { QueryPart } from './exposed.js';
import { fillSparseSet, membersOf, type OldWorld, type Query } from './old-world.js';

type QueuePart = Exclude<QueryPart, 'members'>;

/** Answers in place of bitecs 0.3 where code that draws must get something else than a query would give. */
export class OldQueryReads {
  readonly queues: QueueReports;
  private readonly world: object;
  private readonly parts: () => OldWorld;
  private readonly code: RunningCode;
  /** By the function that `defineQuery` gave, since a rewind may take the world's own state of a query away. */
  private readonly sources = { entered: new Map<object, QueueSource>(), exited: new Map<object, QueueSource>() };
  /** The `Changed` queries that have been read since the latest rewind. Undefined before the first. */
  private caughtUp: WeakSet<object> | undefined;
  private isAskingLibrary = false;

  constructor(world: object, parts: () => OldWorld, code: RunningCode) {
    this.world = world;
    this.parts = parts;
    this.code = code;
    this.queues = new QueueReports(code, (eid) => Map.prototype.get.call(parts().entityComponents, eid));
  }

  beforeRewind(): void {
    this.queues.beforeRewind();
    this.caughtUp = new WeakSet();
  }

  /** See `Answerer`. `state` is the world's state of the query. */
  answer(query: object, state: Query, part: QueryPart): number[] | undefined {
    if (part === 'members') return this.isAskingLibrary ? undefined : this.members(query, state);
    const ids = this.queues.read(this.sources[part].get(query) ?? this.addSource(query, state, part));
    if (ids) fillSparseSet(state[part], []);
    return ids;
  }

  private members(query: object, state: Query): number[] | undefined {
    const { code, caughtUp, queues } = this;
    const isChanged = state.changedComponents.length > 0;
    // A `Changed` query has been rewound, and the picture has not. So code that draws is given every entity once.
    const isBehind = isChanged && caughtUp?.has(query) === false;
    if (isBehind) caughtUp?.add(query);
    if (!code.draws) return undefined;
    const hidden = queues.mayHide ? queues.hiddenIds() : undefined;
    // The library would commit removals, and doing that earlier than the game does changes the order of queries.
    const skipsLibrary = code.paused && code.onlyDraws && !isChanged;
    if (!skipsLibrary && !isBehind && !hidden?.size) return undefined;
    const own = skipsLibrary ? undefined : this.askLibrary(query);
    if (hidden?.size) caughtUp?.delete(query);
    return (own && !isBehind ? own : membersOf(state)).filter((eid) => !hidden?.has(eid));
  }

  private askLibrary(query: object): number[] {
    this.isAskingLibrary = true;
    try {
      return (query as (world: object) => number[])(this.world);
    } finally {
      this.isAskingLibrary = false;
    }
  }

  private addSource(query: object, { components, notComponents }: Query, part: QueuePart): QueueSource {
    const stateNow = () => this.parts().queryMap.get(query);
    const source: QueueSource = {
      kind: part === 'entered' ? 'enter' : 'exit',
      query,
      terms: [...components, 'not', ...notComponents],
      members: () => {
        const state = stateNow();
        return state ? membersOf(state) : [];
      },
      waiting: () => stateNow()?.[part].dense ?? [],
    };
    this.sources[part].set(query, source);
    return source;
  }
}
