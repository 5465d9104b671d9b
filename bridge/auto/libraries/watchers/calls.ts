import { watchedGame } from '../../../adapters/polled/watched-game.js';
import type { Use } from '../host.js';
import type { GameQuery, QueryLog } from '../queries/query-log.js';
import type { ComponentList } from '../usage.js';
import type { Findings, WorldKind } from './findings.js';
import { Recent } from './recent.js';
import type { LibraryFunction } from './wrappers.js';

/** How to read the arguments of one library's calls. */
export interface CallReader {
  /** Undefined for a module that only uses the worlds of another. */
  readonly kind: WorldKind | undefined;
  /** The component or relation in an argument, which may also be a pair or come with values. Undefined if there is none. */
  componentOf(part: unknown): unknown;
  /** Hears of a component that has been passed to the library. It may hear of one many times. */
  met?(component: unknown): void;
}

/** Notes the calls that use a world in one way, such as those that read a component. */
export class ComponentCalls {
  /**
   * The wrappers of the most frequent calls ask this before they call `note`. An engine then sees that they rarely go
   * further, and inlines only the test.
   */
  readonly recent: Recent;
  private readonly calls: Calls;
  private readonly use: Use;
  private readonly list: ComponentList;

  constructor(calls: Calls, use: Use, list: ComponentList) {
    this.calls = calls;
    this.recent = new Recent(calls.findings.host);
    this.use = use;
    this.list = list;
  }

  /** Notes a call that names no component. */
  noteWorld(world: unknown): void {
    if (!this.recent.isFor(world)) this.noteNew(world, undefined);
  }

  /** Notes a call that names a component, pair or the like. */
  note(world: unknown, part: unknown): void {
    if (!this.recent.isLatest(world, part)) this.noteNew(world, part);
  }

  noteAll(world: unknown, parts: readonly unknown[], start = 0): void {
    if (parts.length <= start) this.noteWorld(world);
    for (let i = start; i < parts.length; i++) this.note(world, parts[i]);
  }

  private noteNew(world: unknown, part: unknown): void {
    const { calls, use, recent } = this;
    if (!calls.areGames(world, use) || recent.has(world, part)) return;
    const { reader } = calls;
    const component = reader.componentOf(part);
    if (component !== part && recent.has(world, component)) return;
    const usage = calls.findings.worldUsed(world, use, reader.kind);
    recent.add(world, component);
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
  private readonly queries: Recent;
  private readonly termLists: Recent;
  /** Where the queries go for as long as `termLists` is for the same world. */
  private log: QueryLog | undefined = undefined;
  /**
   * The world on which the library is at work. Reads and queries of it do not count meanwhile: they are the library's
   * calls to its own methods, or those of a listener such as a React hook.
   */
  busy: unknown = null;

  constructor(findings: Findings, reader: CallReader) {
    this.findings = findings;
    this.queries = new Recent(findings.host);
    this.termLists = new Recent(findings.host);
    this.reader = reader;
    this.reads = new ComponentCalls(this, 'read', 'reads');
    this.writes = new ComponentCalls(this, 'write', 'writes');
    this.resourceReads = new ComponentCalls(this, 'read', 'resources');
    this.resourceWrites = new ComponentCalls(this, 'write', 'resources');
  }

  /** Whether calls of this kind come from the game's code now, rather than from an adapter or the library itself. */
  areGames(world: unknown, use: Use): boolean {
    return watchedGame.adapterCalls === 0 && (world !== this.busy || use === 'write');
  }

  /** Calls a method of the library, with `world` as the `busy` one. */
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
    if (!this.queries.isLatest(world, query)) this.newQuery(world, query, read);
  }

  /** Notes the run of a query that is given as a list of terms. */
  queryOfTerms(world: unknown, terms: readonly unknown[], read: (terms: readonly unknown[]) => GameQuery): void {
    const { termLists } = this;
    if (termLists.hasList(world, terms) || !this.areGames(world, 'query')) return;
    if (!termLists.isFor(world)) this.log = this.findings.worldUsed(world, 'query', this.reader.kind)?.queries;
    termLists.begin(world);
    if (this.log === undefined) return;
    const query = read(terms);
    this.log.add(query);
    // Any other term is likely to be a new object in each call, so that the list would never be found again.
    if (query.terms.every(({ op }) => op === 'has' || op === 'notExcluded')) termLists.add(world, terms.slice());
  }

  private newQuery<Query extends object>(world: unknown, query: Query, read: (query: Query) => GameQuery): void {
    if (!this.areGames(world, 'query') || this.queries.has(world, query)) return;
    const log = this.findings.worldUsed(world, 'query', this.reader.kind)?.queries;
    this.queries.add(world, query);
    if (log === undefined || log.added.has(query)) return;
    log.added.add(query);
    log.add(read(query));
  }
}
