import type { ArchetypeReader } from '../../protocol/adapter.js';
import { parsePath, parseQuery } from '../../protocol/query/parse.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import { nextTask } from '../../transport/timers.js';
import { findComponent } from '../lookup.js';
import { type CompiledQuery, compileQuery, type Moment, type Verdict } from '../query/compile.js';
import { FieldRef } from '../query/field-ref.js';
import { type ScanResult, type Sort, scan } from '../query/scan.js';
import { encodeRow, relationNames } from './encode-row.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** How long a scan holds the game at a time. */
const SLICE_MS = 3;

/** A scan is repeated once the game has had this many times as long as the scan took. */
const REST = 9;

/** A window of a query's matches. Which entities it holds is found by repeated scans; their values are read afresh each time. */
export class RowsView implements View<ViewResult<'rows'>> {
  private readonly context: ViewContext;
  private readonly params: ViewParams<'rows'>;
  private readonly use: ViewUse;
  private readonly query: CompiledQuery;
  private readonly sort: Sort | undefined;
  private readonly columns: string[];
  private readonly relations: Set<string>;
  private readonly release: (() => void) | undefined;
  private outcome: ScanResult | { error: unknown } | undefined;
  private running: Generator<void, ScanResult> | undefined;
  private revision = -1;
  private cost = 0;
  private restUntil = 0;

  constructor(context: ViewContext, params: ViewParams<'rows'>, use: ViewUse) {
    const infos = context.adapter.reader.components();
    this.context = context;
    this.params = params;
    this.use = use;
    this.query = compileQuery(parseQuery(params.query), infos);
    const [component, ...keys] = params.sort?.field === undefined ? [] : parsePath(params.sort.field);
    const field = component === undefined ? undefined : new FieldRef(findComponent(infos, component), keys);
    this.sort = params.sort && { field, descending: params.sort.descending };
    this.columns = [...new Set([...this.query.columns, ...(field ? [field.component.name] : [])])];
    this.relations = relationNames(infos);
    const { past } = this.query;
    if (past && use.once) context.holdForViewer(past);
    else if (past) this.release = context.memory.hold(past);
  }

  read(): ViewResult<'rows'> | undefined {
    const { offset, limit, depth } = this.params;
    const stale = !this.use.once && (this.revision !== this.context.revision || performance.now() >= this.restUntil);
    const due = this.running === undefined && (this.outcome === undefined || stale);
    if (due) {
      this.revision = this.context.revision;
      this.cost = 0;
      this.running = scan(this.query, this.moment(true), this.sort, offset, limit);
      this.work();
      if (this.running) void this.workOn();
    }
    const { outcome } = this;
    if (outcome === undefined) return undefined;
    if ('error' in outcome) throw outcome.error;
    const matches = due && this.running === undefined ? () => true : this.liveTest();
    const rows = outcome.entities.flatMap((entity) => {
      const place = this.context.adapter.reader.locate(entity);
      return place && matches(place.archetype, place.row)
        ? [encodeRow(place, this.columns, this.relations, depth)]
        : [];
    });
    return { total: outcome.total, offset, columns: this.columns, rows };
  }

  close(): void {
    this.running = undefined;
    this.release?.();
  }

  private moment(frozen: boolean): Moment {
    const { adapter, memory } = this.context;
    return { reader: adapter.reader, frozen, before: () => memory.before(this.query.past ?? []) };
  }

  /** The world has moved on since the scan, and a row that no longer matches must not be shown as if it did. */
  private liveTest(): (archetype: ArchetypeReader, row: number) => boolean {
    const judge = this.query.plan(this.moment(false));
    const verdicts = new Map<number, Verdict>();
    return (archetype, row) => {
      const verdict = verdicts.get(archetype.id) ?? judge(archetype);
      verdicts.set(archetype.id, verdict);
      return typeof verdict === 'boolean' ? verdict : verdict(row, archetype.entities[row]);
    };
  }

  private work(): void {
    const start = performance.now();
    try {
      while (this.running && performance.now() - start < SLICE_MS) {
        const step = this.running.next();
        if (!step.done) continue;
        this.outcome = step.value;
        this.running = undefined;
      }
    } catch (error) {
      this.outcome = { error };
      this.running = undefined;
    }
    this.cost += performance.now() - start;
    this.restUntil = performance.now() + this.cost * REST;
  }

  private async workOn(): Promise<void> {
    while (this.running) {
      await nextTask();
      this.work();
    }
    this.use.wake();
  }
}
