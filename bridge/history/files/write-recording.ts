import { Gzip } from 'fflate';
import { TickscopeError } from '../../from-runtime.js';
import { LIMITS } from '../../protocol/constants.js';
import { HEADER_BYTES, MAGIC, RECORDING_VERSION, type RecordingContents } from './format.js';
import { joinInSlices } from './join-bytes.js';
import { RecordWriter } from './record-writer.js';

/** Bytes compressed between two chances to pause. The first blocks take a few milliseconds each, until the engine has optimised fflate. */
const BLOCK = 1 << 14;

/** Writes a recording's records, and yields after each small piece of that work. */
function* describe(
  { name, engine, components, systems, past }: RecordingContents,
  records: RecordWriter,
): Generator<void> {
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
      snapshot: yield* records.snapshot(snapshot),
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
  for (const mark of past.marks) yield void records.json({ is: 'mark', ...mark });
  yield;
}

/** Makes a `.tickscope` file. It yields often, so that a running game is not held up. */
export function* writeRecording(recording: RecordingContents): Generator<void, Uint8Array> {
  const packed: Uint8Array[] = [];
  const gzip = new Gzip({ level: 1, mtime: 0 }, (bytes) => packed.push(bytes));
  const records = new RecordWriter();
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
        // Left alone, fflate collects 96 KiB and compresses them in one go.
        gzip.flush();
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
    yield;
  }
  gzip.push(block.slice(0, filled), true);

  const header = new Uint8Array(HEADER_BYTES);
  header.set([...new TextEncoder().encode(MAGIC), RECORDING_VERSION]);
  new DataView(header.buffer).setUint32(HEADER_BYTES - 4, unpacked, true);
  return yield* joinInSlices([header, ...packed]);
}
