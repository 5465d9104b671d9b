import type { ArchetypeReader, WorldReader } from '../../adapters/interface/adapter.js';
import { toKey } from '../../adapters/interface/find-in-world.js';
import { findComponent } from '../../fields/lookup.js';
import type { CellPath } from '../../protocol/messages.js';
import { parseQuery } from '../../protocol/query/parse.js';
import type { ViewParams, ViewResult, WireRow } from '../../protocol/views.js';
import type { Work } from '../job.js';
import { checkReadable, checkRecorded } from '../query/check-readable.js';
import { type CompiledQuery, compileQuery, type QueryContext, type RowFilter } from '../query/compile.js';
import { FieldRef } from '../query/field-ref.js';
import { finderIn } from '../query/find-by-number.js';
import { type ScanResult, type Sort, scan, scanBytes } from '../query/scan.js';
import { Scratch } from '../query/scratch.js';
import { encodeRow, rowFormat } from './encode-row.js';
import { LiveCells } from './live-cells.js';
import { SlowView } from './slow-view.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** A window of a query's matches. Which entities it holds is found by repeated scans; their values are read afresh each time. */
export class RowsView implements View<ViewResult<'rows'>> {
  private readonly context: ViewContext;
  private readonly params: ViewParams<'rows'>;
  private readonly query: CompiledQuery;
  private readonly columns: string[];
  private readonly scratch = new Scratch();
  private readonly scans: SlowView<ScanResult>;

  constructor(context: ViewContext, params: ViewParams<'rows'>, use: ViewUse) {
    const infos = context.adapter.reader.components();
    this.context = context;
    this.params = params;
    this.query = compileQuery(parseQuery(params.query), infos);
    const field = params.sort?.field === undefined ? undefined : FieldRef.of(infos, params.sort.field);
    const sort = params.sort && { field, descending: params.sort.descending };
    this.columns = [
      ...new Set([
        ...this.query.columns,
        ...params.include.map((name) => findComponent(infos, name).name),
        ...(field ? [field.component.name] : []),
      ]),
    ];
    if (use.once && this.query.looksBack) context.time.history?.sync();
    this.scans = new SlowView(
      context,
      use,
      () => this.scan(sort),
      () => this.structure(),
    );
  }

  read(): ViewResult<'rows'> | undefined {
    const { offset } = this.params;
    const found = this.scans.read();
    if (found === undefined) return undefined;
    const reader = this.context.time.readerAt(this.params);
    const { ids } = this.params;
    const all = reader.components();
    const infos = this.columns.flatMap((column) => all.find(({ name }) => name === column) ?? []);
    const matches = !ids && (this.scans.isFresh || this.scans.isCurrent) ? () => true : this.presentTest(reader);
    const format = rowFormat(this.context.adapter, reader, this.params);
    const rows = (ids?.map(toKey) ?? found.entities).flatMap((entity) => {
      const place = reader.locate(entity);
      if (place === undefined) return [];
      const row = encodeRow(place, infos, format);
      return matches(place.archetype, place.row) ? row : ids ? { ...row, stale: true } : [];
    });
    return { total: found.total, offset, columns: this.columns, named: [...this.query.columns], rows };
  }

  /** Only a query that looks at no value has the same matches in the same order while the structure holds. */
  structure(): number {
    const { query, params } = this;
    return query.fields > 0 || query.looksBack || params.sort?.field !== undefined
      ? NaN
      : this.context.time.structureAt(params);
  }

  follow({ rows }: ViewResult<'rows'>): LiveCells | undefined {
    const placed = rows.map((row, i): [CellPath, WireRow] => [['rows', i], row]);
    return this.scans.isCurrent ? LiveCells.of(this.context.adapter.reader, placed) : undefined;
  }

  close(): void {
    this.scans.close();
    this.scratch.release();
  }

  private *scan(sort: Sort | undefined): Work<ScanResult> {
    const {
      context: { time },
      params,
      query,
      scratch,
    } = this;
    yield* scratch.reset(scanBytes(query, sort, time.readerAt(params).count()));
    checkReadable(query.compared, time.readerAt(params));
    if (query.changed.length > 0) checkRecorded(query.changed, time.lastFrame(params)[1]);
    return yield* scan(
      query,
      { ...this.queryContext(time.readerAt(params)), scratch: scratch },
      sort,
      params.offset,
      params.limit,
    );
  }

  private queryContext(reader: WorldReader): QueryContext {
    const { adapter, time } = this.context;
    return {
      reader,
      live: adapter.reader,
      findByNumber: finderIn(adapter, reader),
      scratch: false,
      lastFrame: () => time.lastFrame(this.params),
    };
  }

  /** The world has moved on since the scan, and a row that no longer matches must not be shown as if it did. */
  private presentTest(reader: WorldReader): (archetype: ArchetypeReader, row: number) => boolean {
    const filterFor = this.query.plan(this.queryContext(reader));
    const filters = new Map<number, RowFilter>();
    return (archetype, row) => {
      const filter = filters.get(archetype.id) ?? filterFor(archetype);
      filters.set(archetype.id, filter);
      return typeof filter === 'boolean' ? filter : filter(row, archetype.entities[row]);
    };
  }
}
