import { Gzip } from 'fflate';
import type { SystemRef } from '../../adapters/interface/adapter.js';
import { encodePrimitive, TickscopeError } from '../../from-runtime.js';
import { LIMITS } from '../../protocol/constants.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { type CAPTURED_KINDS, Captured, labelOf, plainForm } from '../snapshots/captured.js';
import type { Chunk, Chunks } from '../snapshots/chunks.js';
import type { Shape, Snapshot, TableSnapshot } from '../snapshots/snapshot.js';
import {
  ARRAY_TYPES,
  HEADER_BYTES,
  type JsonRecord,
  MAGIC,
  RECORDING_VERSION,
  type RecordingContents,
} from './format.js';
import { joinBytes } from './join-bytes.js';
import { UnpackedTables } from './unpacked-tables.js';

/** Bytes packed between two chances to pause. */
const BLOCK = 1 << 16;

const encoder = new TextEncoder();

/** Turns objects into numbered records. What snapshots share is written once. */
class Records {
  /** Bytes waiting to be packed. */
  readonly pending: Uint8Array[] = [];
  private readonly numbers = new Map<object, number>();
  private readonly unpacked = new UnpackedTables();
  private count = 0;

  json(record: JsonRecord): number {
    return this.add(0, encoder.encode(JSON.stringify(record)));
  }

  system(system: SystemRef): number {
    return this.once(system, () => ({ is: 'system', ...system }));
  }

  snapshot(snapshot: Snapshot): number {
    const { keys, tables, rows } = snapshot.index;
    return this.once(snapshot, () => ({
      is: 'snapshot',
      tables: snapshot.tables.map((table) => this.table(table)),
      index: [this.column(keys), this.column(tables), this.column(rows)],
      resources: snapshot.resources.map((resource) =>
        this.once(resource, () => ({
          is: 'resource',
          type: this.type(resource.info),
          cells: this.column(resource.cells),
        })),
      ),
    }));
  }

  private table(table: TableSnapshot): number {
    const { shape, entities } = table;
    return this.once(table, () => ({
      is: 'table',
      shape: this.shape(shape),
      entities: this.column(entities),
      columns: this.unpacked.columnsOf(table).map((column) => this.column(column)),
    }));
  }

  private shape(shape: Shape): number {
    return this.once(shape, () => ({
      is: 'shape',
      id: shape.id,
      members: Array.from(shape.members.values(), ({ info, column, shared }) => ({
        type: this.type(info),
        column,
        shared: shared && this.cells(shared),
      })),
    }));
  }

  private type(info: ComponentInfo): number {
    return this.once(info, () => ({ is: 'type', info }));
  }

  private column(chunks: Chunks): number {
    return this.once(chunks, () => ({ is: 'column', chunks: chunks.map((chunk) => this.chunk(chunk)) }));
  }

  private chunk(chunk: Chunk): number {
    return ArrayBuffer.isView(chunk)
      ? this.array(chunk)
      : this.once(chunk, () => ({ is: 'cells', cells: this.cells(chunk) }));
  }

  private cells(cells: ArrayLike<unknown>): unknown[] {
    return Array.from(cells, (cell) =>
      cell instanceof Captured ? [this.value(cell)] : (encodePrimitive(cell) ?? null),
    );
  }

  private value(value: Captured): number {
    return this.once(value, () => {
      const { kind, keys, values } = plainForm(value);
      return {
        is: 'value',
        kind: kind as (typeof CAPTURED_KINDS)[number],
        label: kind === 'instance' ? labelOf(value) : undefined,
        keys: this.cells(keys),
        values: kind === 'typed' ? this.array(values as Uint8Array) : this.cells(values),
      };
    });
  }

  private array(given: ArrayBufferView): number {
    // A kind of array that the format lacks is kept as its numbers.
    const array = ARRAY_TYPES.some((Type) => given instanceof Type) ? given : Float64Array.from(given as Float64Array);
    const type = ARRAY_TYPES.findIndex((Type) => array instanceof Type) + 1;
    const number =
      this.numbers.get(given) ?? this.add(type, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    this.numbers.set(given, number);
    return number;
  }

  private once(object: object, describe: () => JsonRecord): number {
    const number = this.numbers.get(object) ?? this.json(describe());
    this.numbers.set(object, number);
    return number;
  }

  private add(type: number, body: Uint8Array): number {
    const { length } = body;
    this.pending.push(Uint8Array.of(type, length, length >>> 8, length >>> 16, length >>> 24), body);
    return this.count++;
  }
}

function* describe({ name, engine, components, systems, past }: RecordingContents, records: Records): Generator<void> {
  records.json({
    is: 'head',
    name,
    engine,
    components: [...components],
    systems: [...systems],
    firstMoment: past.firstMoment,
  });
  for (const { frame, midFrame, endsFrame, source, system, snapshot, stale } of past.moments) {
    yield void records.json({
      is: 'moment',
      frame,
      midFrame,
      endsFrame,
      source,
      system: system && records.system(system),
      stale: stale && [...stale],
      snapshot: records.snapshot(snapshot),
    });
  }
  for (const { frame, systems: ran, ms, detailed } of past.frames) {
    const rounded = ms.map((time) => Math.round(time * 1e4) / 1e4);
    yield void records.json({
      is: 'frame',
      frame,
      systems: ran.map((system) => records.system(system)),
      ms: rounded,
      detailed,
    });
  }
  for (const mark of past.marks) records.json({ is: 'mark', ...mark });
  yield;
}

/** Makes a `.tickscope` file. It yields often, so that a running game is not held up. */
export function* writeRecording(recording: RecordingContents): Generator<void, Uint8Array> {
  const packed: Uint8Array[] = [];
  const gzip = new Gzip({ level: 1, mtime: 0 }, (bytes) => packed.push(bytes));
  const records = new Records();
  const block = new Uint8Array(BLOCK);
  let filled = 0;
  let unpacked = 0;
  for (const _ of describe(recording, records)) {
    for (let bytes of records.pending.splice(0)) {
      unpacked += bytes.length;
      while (filled + bytes.length >= BLOCK) {
        block.set(bytes.subarray(0, BLOCK - filled), filled);
        bytes = bytes.subarray(BLOCK - filled);
        filled = 0;
        gzip.push(block.slice());
        yield;
      }
      block.set(bytes, filled);
      filled += bytes.length;
    }
    if (unpacked > LIMITS.recordingBytes * 0.999) {
      throw new TickscopeError(
        'too-large',
        `The recording would be over ${LIMITS.recordingBytes / 2 ** 20} MiB. Save fewer frames.`,
      );
    }
  }
  gzip.push(block.slice(0, filled), true);

  const header = new Uint8Array(HEADER_BYTES);
  header.set([...encoder.encode(MAGIC), RECORDING_VERSION]);
  new DataView(header.buffer).setUint32(HEADER_BYTES - 4, unpacked, true);
  return joinBytes([header, ...packed]);
}
