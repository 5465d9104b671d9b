import { watchedGame } from '../../../adapters/polled/watched-game.js';
import type { LibraryHost, Use } from '../host.js';
import type { GameQuery } from '../queries/query-log.js';
import type { ComponentList, Usage } from '../usage.js';
import type { Findings, WorldKind } from './findings.js';
import type { LibraryFunction } from './wrappers.js';

/** Searching a longer list of recent calls would take more time than noting the call again. */
const MAX_RECENT = 16;

/** How to read the arguments of one library's calls. */
export interface CallReader {
  /** Undefined for a module that only uses the worlds of another. */
  readonly kind: WorldKind | undefined;
  /** The component or relation in an argument, which may also be a pair or come with values. Undefined if there is none. */
  componentOf(part: unknown): unknown;
  /** Hears of a component that has been passed to the library. It may hear of one many times. */
  met?(component: unknown): void;
}

/**
 * What has been noted for one world since other code last took over. A system repeats a few calls thousands of times,
 * and this lets each repeat end after a few comparisons.
 */
class Recent {
  private stamp = -1;
  private world: unknown = undefined;
  private readonly items: unknown[] = new Array(MAX_RECENT).fill(undefined);
  private count = 0;

  isFor(stamp: number, world: unknown): boolean {
    return stamp === this.stamp && world === this.world;
  }

  has(stamp: number, world: unknown, item: unknown): boolean {
    if (stamp !== this.stamp || world !== this.world) return false;
    const { items, count } = this;
    for (let i = 0; i < count; i++) if (items[i] === item) return true;
    return false;
  }

  /** Like `has`, for an item that is a list, and is made anew for each call. */
  hasList(stamp: number, world: unknown, list: readonly unknown[]): boolean {
    if (stamp !== this.stamp || world !== this.world) return false;
    for (let i = this.count - 1; i >= 0; i--) {
      const other = this.items[i] as readonly unknown[];
      let same = other.length === list.length ? 0 : -1;
      while (same >= 0 && same < list.length && other[same] === list[same]) same++;
      if (same === list.length) return true;
    }
    return false;
  }

  add(stamp: number, world: unknown, item: unknown): void {
    if (!this.isFor(stamp, world)) {
      this.stamp = stamp;
      this.world = world;
      this.count = 0;
    }
    this.items[this.count < MAX_RECENT ? this.count++ : MAX_RECENT - 1] = item;
  }
}

/** Notes the calls that use a world in one way, such as those that read a component. */
export class ComponentCalls {
  private readonly calls: Calls;
  private readonly host: LibraryHost<Usage>;
  private readonly use: Use;
  private readonly list: ComponentList;
  private readonly recent = new Recent();

  constructor(calls: Calls, use: Use, list: ComponentList) {
    this.calls = calls;
    this.host = calls.findings.host;
    this.use = use;
    this.list = list;
  }

  /** Notes a call that names no component. */
  noteWorld(world: unknown): void {
    if (!this.recent.isFor(this.host.stamp, world)) this.noteNew(world, undefined);
  }

  /** Notes a call that names a component, pair or the like. */
  note(world: unknown, part: unknown): void {
    if (!this.recent.has(this.host.stamp, world, part)) this.noteNew(world, part);
  }

  noteAll(world: unknown, parts: readonly unknown[], start = 0): void {
    if (parts.length <= start) this.noteWorld(world);
    for (let i = start; i < parts.length; i++) this.note(world, parts[i]);
  }

  private noteNew(world: unknown, part: unknown): void {
    const { calls, host, use, recent } = this;
    if (!calls.areGames(world, use)) return;
    const { reader } = calls;
    const component = reader.componentOf(part);
    if (component !== part && recent.has(host.stamp, world, component)) return;
    const usage = calls.findings.worldUsed(world, use, reader.kind);
    recent.add(host.stamp, world, component);
    if (component === undefined) return;
    reader.met?.(component);
    usage?.add(this.list, component);
  }
}

/** Notes a game's calls to one library. Each is noted before the library does its work. */
export class Calls {
  readonly findings: Findings;
  readonly reader: CallReader;
  readonly reads: ComponentCalls;
  readonly writes: ComponentCalls;
  readonly resourceReads: ComponentCalls;
  readonly resourceWrites: ComponentCalls;
  private readonly host: LibraryHost<Usage>;
  private readonly queries = new Recent();
  private readonly termLists = new Recent();
  /** The world on which the library is at work. See `inside`. */
  private busy: unknown = null;

  constructor(findings: Findings, reader: CallReader) {
    this.findings = findings;
    this.host = findings.host;
    this.reader = reader;
    this.reads = new ComponentCalls(this, 'read', 'reads');
    this.writes = new ComponentCalls(this, 'write', 'writes');
    this.resourceReads = new ComponentCalls(this, 'read', 'resources');
    this.resourceWrites = new ComponentCalls(this, 'write', 'resources');
  }

  /** Whether calls of this kind come from the game's code now, rather than from an adapter or the library itself. */
  areGames(world: unknown, use: Use): boolean {
    return watchedGame.ownCalls === 0 && (world !== this.busy || use === 'write');
  }

  /**
   * Calls a method of a library that calls its own watched methods. Reads and queries of the same world do not count
   * meanwhile: they are the library's, or those of a listener such as a React hook.
   */
  inside(world: unknown, run: LibraryFunction, self: unknown, args: unknown[]): unknown {
    const outer = this.busy;
    this.busy = world;
    try {
      return run.apply(self, args);
    } finally {
      this.busy = outer;
    }
  }

  /** Notes the run of a query that is one lasting object. */
  query<Query extends object>(world: unknown, query: Query, read: (query: Query) => GameQuery): void {
    if (!this.queries.has(this.host.stamp, world, query)) this.newQuery(world, query, read);
  }

  /** Notes the run of a query that is given as a list of terms. */
  queryOfTerms(world: unknown, terms: readonly unknown[], read: (terms: readonly unknown[]) => GameQuery): void {
    const { host, termLists } = this;
    if (termLists.hasList(host.stamp, world, terms) || !this.areGames(world, 'query')) return;
    this.findings.worldUsed(world, 'query', this.reader.kind)?.queries.add(read(terms));
    termLists.add(host.stamp, world, terms.slice());
  }

  private newQuery<Query extends object>(world: unknown, query: Query, read: (query: Query) => GameQuery): void {
    if (!this.areGames(world, 'query')) return;
    const log = this.findings.worldUsed(world, 'query', this.reader.kind)?.queries;
    this.queries.add(this.host.stamp, world, query);
    if (log === undefined || log.added.has(query)) return;
    log.added.add(query);
    log.add(read(query));
  }
}
