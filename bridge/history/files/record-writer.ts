import type { SystemRef } from '../../adapters/interface/adapter.js';
import { encodePrimitive } from '../../from-runtime.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { type CAPTURED_KINDS, Captured, labelOf, plainForm } from '../snapshots/captured.js';
import { StructChunk, type StructShape } from '../snapshots/captured-list.js';
import type { Chunk, Chunks } from '../snapshots/chunks.js';
import type { Shape, Snapshot, TableSnapshot } from '../snapshots/snapshot.js';
import { ARRAY_TYPES, type JsonRecord } from './format.js';
import { UnpackedTables } from './unpacked-tables.js';

/** Cells written between two chances to pause. */
const CELLS_PER_PAUSE = 256;

/** A Map grows by copying all of its entries in one go. Up to this many, that does not hold the game for long. */
const ENTRIES_PER_MAP = 2 ** 16;

const savedShape = ({ kind, keys, parts }: StructShape): StructShape => ({
  kind: kind === 'gameObject' ? 'object' : kind,
  keys,
  parts: parts.map((part) => (typeof part === 'object' ? savedShape(part) : part)),
});

const encoder = new TextEncoder();

/** Work that gives a record's number, and can be paused wherever it yields. */
type Writing = Generator<void, number>;

/** Turns objects into the numbered records of a recording file. What snapshots share is written once. */
export class RecordWriter {
  /** Bytes waiting to be compressed. */
  readonly pending: Uint8Array[] = [];
  /** The number of each object that has been written, in the newest map first. */
  private readonly numbers = [new Map<object, number>()];
  private readonly unpacked = new UnpackedTables();
  private count = 0;
  private cellsWritten = 0;

  json(record: JsonRecord): number {
    return this.add(0, encoder.encode(JSON.stringify(record)));
  }

  system(system: SystemRef): number {
    return this.numberOf(system) ?? this.write(system, { is: 'system', ...system });
  }

  *snapshot(snapshot: Snapshot): Writing {
    const known = this.numberOf(snapshot);
    if (known !== undefined) return known;
    const [tables, resources]: number[][] = [[], []];
    for (const table of snapshot.tables) tables.push(this.numberOf(table) ?? (yield* this.table(table)));
    const { keys, tables: tableIds, rows } = snapshot.index;
    const index: [number, number, number] = [
      yield* this.column(keys),
      yield* this.column(tableIds),
      yield* this.column(rows),
    ];
    for (const resource of snapshot.resources) {
      resources.push(
        this.numberOf(resource) ??
          this.write(resource, {
            is: 'resource',
            type: this.type(resource.info),
            cells: yield* this.column(resource.cells),
          }),
      );
    }
    return this.write(snapshot, { is: 'snapshot', tables, index, resources });
  }

  private *table(table: TableSnapshot): Writing {
    const shape = this.numberOf(table.shape) ?? (yield* this.shape(table.shape));
    const entities = yield* this.column(table.entities);
    const columns: number[] = [];
    for (const column of yield* this.unpacked.columnsOf(table)) columns.push(yield* this.column(column));
    yield;
    return this.write(table, { is: 'table', shape, entities, columns });
  }

  private *shape(shape: Shape): Writing {
    const members = [];
    for (const { info, column, shared } of shape.members.values())
      members.push({ type: this.type(info), column, shared: shared && (yield* this.cells(shared)) });
    return this.write(shape, { is: 'shape', id: shape.id, members });
  }

  private type(info: ComponentInfo): number {
    return this.numberOf(info) ?? this.write(info, { is: 'type', info });
  }

  private *column(column: Chunks): Writing {
    const known = this.numberOf(column);
    if (known !== undefined) return known;
    const chunks: number[] = [];
    for (const chunk of column) chunks.push(this.numberOf(chunk) ?? (yield* this.chunk(chunk)));
    return this.write(column, { is: 'column', chunks });
  }

  private *chunk(chunk: Chunk): Writing {
    if (ArrayBuffer.isView(chunk)) return this.array(chunk);
    return this.write(chunk, { is: 'cells', cells: yield* this.cells(chunk) });
  }

  private *cells(cells: ArrayLike<unknown>): Generator<void, unknown[]> {
    const written: unknown[] = [];
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell instanceof Captured) written.push([this.numberOf(cell) ?? (yield* this.value(cell))]);
      else written.push(encodePrimitive(cell) ?? null);
      if (++this.cellsWritten % CELLS_PER_PAUSE === 0) yield;
    }
    return written;
  }

  private *list(list: Captured, parts: readonly Captured[]): Writing {
    const chunks: number[] = [];
    for (const part of parts) {
      if (part instanceof StructChunk) chunks.push(this.numberOf(part) ?? (yield* this.structs(part)));
      else chunks.push(this.numberOf(part.values) ?? (yield* this.chunk(part.values as Chunk)));
      yield;
    }
    return this.write(list, { is: 'list', kind: list.kind as 'array', chunks });
  }

  private *structs(chunk: StructChunk): Writing {
    const { layout, length, numbers, cells } = chunk;
    return this.write(chunk, {
      is: 'structs',
      struct: this.numberOf(layout) ?? this.write(layout, { is: 'struct', shape: savedShape(layout.shape) }),
      count: length,
      numbers: this.array(numbers),
      cells: this.numberOf(cells.values) ?? (yield* this.chunk(cells.values as Chunk)),
    });
  }

  private *value(value: Captured): Writing {
    if (value.chunks) return yield* this.list(value, value.chunks);
    const { kind, keys, values } = plainForm(value);
    return this.write(value, {
      is: 'value',
      kind: kind as (typeof CAPTURED_KINDS)[number],
      label: kind === 'instance' ? labelOf(value) : undefined,
      keys: yield* this.cells(keys),
      values: kind === 'typed' ? this.array(values as Uint8Array) : yield* this.cells(values),
    });
  }

  private array(given: ArrayBufferView): number {
    const known = this.numberOf(given);
    if (known !== undefined) return known;
    // A kind of array that the format lacks is kept as its numbers.
    const array = ARRAY_TYPES.some((Type) => given instanceof Type) ? given : Float64Array.from(given as Float64Array);
    const type = ARRAY_TYPES.findIndex((Type) => array instanceof Type) + 1;
    return this.remember(given, this.add(type, new Uint8Array(array.buffer, array.byteOffset, array.byteLength)));
  }

  private numberOf(object: object): number | undefined {
    for (const map of this.numbers) {
      const number = map.get(object);
      if (number !== undefined) return number;
    }
    return undefined;
  }

  private write(object: object, record: JsonRecord): number {
    return this.remember(object, this.json(record));
  }

  private remember(object: object, number: number): number {
    if (this.numbers[0].size === ENTRIES_PER_MAP) this.numbers.unshift(new Map());
    this.numbers[0].set(object, number);
    return number;
  }

  private add(type: number, body: Uint8Array): number {
    const { length } = body;
    this.pending.push(Uint8Array.of(type, length, length >>> 8, length >>> 16, length >>> 24), body);
    return this.count++;
  }
}
