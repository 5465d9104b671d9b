import type { SystemRef } from '../../adapters/interface/adapter.js';
import { fromTagged } from '../../from-runtime.js';
import { validate } from '../../protocol/messages.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { Captured, MAX_CAPTURE_DEPTH } from '../snapshots/captured.js';
import {
  CapturedList,
  ChunkObjects,
  PlainChunk,
  StructChunk,
  type StructLayout,
  type StructShape,
  widthsOf,
} from '../snapshots/captured-list.js';
import { CHUNK_ROWS, type Chunk, type Chunks, lengthOf } from '../snapshots/chunks.js';
import type { FrameTimes, Mark, Moment } from '../snapshots/moment.js';
import {
  type ResourceSnapshot,
  type Shape,
  type Snapshot,
  type TableSnapshot,
  widthOf,
} from '../snapshots/snapshot.js';
import { ARRAY_TYPES, type JsonRecord, RECORD, type RecordingContents } from './format.js';
import { damaged, unpack } from './unpack.js';

/** What each kind of record that can be referred to becomes. */
interface Made {
  system: SystemRef;
  type: ComponentInfo;
  value: Captured;
  cells: Chunk;
  struct: StructLayout;
  structs: StructChunk;
  column: Chunks;
  shape: Shape;
  table: TableSnapshot;
  resource: ResourceSnapshot;
  snapshot: Snapshot;
}

type Record<Kind> = Extract<JsonRecord, { is: Kind }>;

function need(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Error(otherwise);
}

const isWholeShape = ({ kind, keys, parts }: StructShape): boolean =>
  kind === 'object'
    ? keys.length === parts.length && parts.every((part) => typeof part === 'string' || isWholeShape(part))
    : keys.length === 0 && parts.every((part) => part === 'number');

class Reader {
  head: Record<'head'> | undefined;
  readonly moments: Moment[] = [];
  readonly frames: FrameTimes[] = [];
  readonly marks: Mark[] = [];
  readonly made: unknown[] = [];
  private readonly kinds: string[] = [];
  private readonly depths = new Map<Captured, number>();
  private readonly shapeIds = new Set<number>();

  add(kind: string, made: unknown): void {
    this.kinds.push(kind);
    this.made.push(made);
  }

  build(record: JsonRecord): unknown {
    switch (record.is) {
      case 'head':
        this.head = record;
        return record;
      case 'system':
        return { id: record.id, name: record.name };
      case 'type':
        return record.info;
      case 'value':
        return this.value(record);
      case 'cells':
        return this.cells(record.cells);
      case 'list':
        return this.list(record);
      case 'struct':
        need(isWholeShape(record.shape), 'A struct lacks keys or parts.');
        return { shape: record.shape, widths: widthsOf(record.shape) };
      case 'structs':
        return this.structs(record);
      case 'column':
        return this.column(record);
      case 'shape':
        return this.shape(record);
      case 'table':
        return this.table(record);
      case 'resource':
        return { info: this.get('type', record.type), cells: this.get('column', record.cells) };
      case 'snapshot':
        return this.snapshot(record);
      case 'moment':
        return this.moment(record);
      case 'frame':
        need(
          record.systems.length === record.ms.length && record.frame > (this.frames.at(-1)?.frame ?? -1),
          'A frame is out of order, or lacks times.',
        );
        return this.frames.push({ ...record, systems: record.systems.map((ref) => this.get('system', ref)) });
      case 'mark':
        return this.marks.push(record);
    }
  }

  private get<Kind extends keyof Made>(kind: Kind, ref: number): Made[Kind] {
    need(this.kinds[ref] === kind, `It refers to record ${ref}, which is no earlier ${kind}.`);
    return this.made[ref] as Made[Kind];
  }

  private cells(cells: readonly unknown[]): unknown[] {
    return cells.map((cell) => {
      if (Array.isArray(cell)) return this.get('value', cell[0]);
      const value = fromTagged(cell);
      need(typeof value !== 'object' || value === null, 'A cell holds an object.');
      return value;
    });
  }

  private value({ kind, label, keys, values }: Record<'value'>): Captured {
    const items = typeof values === 'number' ? this.get('cells', values) : this.cells(values);
    need(ArrayBuffer.isView(items) === (kind === 'typed'), 'A value has the wrong contents for its kind.');
    const value = new Captured(kind, label ?? kind, this.cells(keys), items);
    const children = kind === 'typed' ? [] : [...value.keys, ...(items as unknown[])];
    const depthOf = (child: unknown) => (child instanceof Captured ? (this.depths.get(child) ?? child.height) : 0);
    const depth = children.reduce<number>((most, child) => Math.max(most, depthOf(child)), 0) + 1;
    need(depth <= 5 * MAX_CAPTURE_DEPTH, 'A value is nested too deeply.');
    this.depths.set(value, depth);
    return value;
  }

  private list({ kind, chunks: refs }: Record<'list'>): Captured {
    const chunks = refs.map((ref) =>
      this.kinds[ref] === 'structs' ? this.get('structs', ref) : new PlainChunk(this.get('cells', ref)),
    );
    const fits = (chunk: Captured, i: number) =>
      chunk.length > 0 &&
      (i < chunks.length - 1 ? chunk.length === chunks[0].length : chunk.length <= chunks[0].length) &&
      (kind === 'array' ||
        (chunk instanceof PlainChunk &&
          ArrayBuffer.isView(chunk.values) &&
          chunk.values.constructor === chunks[0].values.constructor));
    need(
      chunks.length > 0 && chunks.every(fits) && new Set(refs).size === refs.length,
      'A list has chunks of the wrong size or type.',
    );
    const list = new CapturedList(kind, kind, chunks);
    need(list.height <= 5 * MAX_CAPTURE_DEPTH, 'A value is nested too deeply.');
    return list;
  }

  private structs({ struct, count, ...refs }: Record<'structs'>): StructChunk {
    const [layout, numbers, cells] = [
      this.get('struct', struct),
      this.get('cells', refs.numbers),
      this.get('cells', refs.cells),
    ];
    need(
      count <= CHUNK_ROWS &&
        numbers instanceof Float64Array &&
        numbers.length === count * layout.widths.numbers &&
        cells.length === count * layout.widths.cells,
      'Some structs have too few or too many values.',
    );
    return new StructChunk(layout, count, new ChunkObjects([], 0), numbers, new PlainChunk(cells));
  }

  private column(record: Record<'column'>): Chunks {
    const chunks = record.chunks.map((ref) => this.get('cells', ref));
    const fits = (chunk: Chunk, i: number) =>
      chunk.constructor === chunks[0].constructor &&
      (i < chunks.length - 1 ? chunk.length === CHUNK_ROWS : chunk.length <= CHUNK_ROWS);
    need(
      chunks.every(fits) && new Set(chunks).size === chunks.length,
      'A column has chunks of the wrong size or type.',
    );
    return chunks;
  }

  private shape({ id, members }: Record<'shape'>): Shape {
    need(!this.shapeIds.has(id), 'Two archetypes have one id.');
    this.shapeIds.add(id);
    const built = members.map(({ type, column, shared }) => ({
      info: this.get('type', type),
      column,
      shared: shared && this.cells(shared),
    }));
    return { id, members: new Map(built.map((member) => [member.info.name, member])) };
  }

  private table(record: Record<'table'>): TableSnapshot {
    const shape = this.get('shape', record.shape);
    const entities = this.get('column', record.entities);
    const columns = record.columns.map((ref) => this.get('column', ref));
    const count = lengthOf(entities);
    const whole = [...shape.members.values()].every(
      ({ info, column, shared }) => shared || column + widthOf(info) <= columns.length,
    );
    need(whole && entities.every((chunk) => chunk instanceof Float64Array), 'A table lacks columns.');
    need(
      columns.every((column) => lengthOf(column) === count && column.length === entities.length),
      'A table has columns of different lengths.',
    );
    return { shape, count, entities, columns };
  }

  private snapshot(record: Record<'snapshot'>): Snapshot {
    const tables = record.tables.map((ref) => this.get('table', ref));
    const [keys, tableIds, rows] = record.index.map((ref) => this.get('column', ref));
    need(new Set(tables.map(({ shape }) => shape)).size === tables.length, 'A snapshot has a table twice.');
    const resources = record.resources.map((ref) => this.get('resource', ref));
    return {
      count: tables.reduce((sum, { count }) => sum + count, 0),
      tables,
      index: { keys, tables: tableIds, rows },
      resources,
      hidden: [],
    };
  }

  private moment({ frame, midFrame, endsFrame, source, system, snapshot, stale }: Record<'moment'>): number {
    need(frame >= (this.moments.at(-1)?.frame ?? 0) && !(midFrame && frame === 0), 'A moment is out of order.');
    const by = system === undefined ? undefined : this.get('system', system);
    return this.moments.push({
      frame,
      midFrame,
      endsFrame,
      source,
      system: by,
      snapshot: this.get('snapshot', snapshot),
      position: { frame, midFrame },
      stale: stale && new Set(stale),
    });
  }
}

/** Reads the unpacked records of a recording, or throws what is wrong with them. */
function readRecords(bytes: Uint8Array): RecordingContents {
  const reader = new Reader();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const decoder = new TextDecoder();
  try {
    for (let offset = 0; offset < bytes.length; ) {
      const start = offset + 5;
      const end = start + view.getUint32(offset + 1, true);
      const Type = ARRAY_TYPES[bytes[offset] - 1];
      need(end <= bytes.length && (Type || bytes[offset] === 0), 'It has an unknown type, or runs past the end.');
      if (Type) {
        reader.add('cells', new Type(new Uint8Array(bytes.subarray(start, end)).buffer));
      } else {
        const record = validate(
          RECORD,
          JSON.parse(decoder.decode(bytes.subarray(start, end))),
          'bad-file',
          'It is malformed',
        );
        reader.add(record.is === 'list' ? 'value' : record.is, reader.build(record));
      }
      offset = end;
    }
  } catch (error) {
    throw damaged(`record ${reader.made.length} cannot be read. ${(error as Error).message}`);
  }
  const { head, moments, frames, marks } = reader;
  if (head === undefined || moments.length === 0) throw damaged('it holds no frames.');
  return { ...head, past: { firstMoment: head.firstMoment, moments, frames, marks } };
}

/** Reads a `.tickscope` file, or rejects with what is wrong with it. */
export async function readRecording(file: Uint8Array): Promise<RecordingContents> {
  return readRecords(await unpack(file));
}
