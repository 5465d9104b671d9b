import { TickscopeError } from '../../from-runtime.js';
import { LIMITS } from '../../protocol/constants.js';
import { HEADER_BYTES, MAGIC, RECORDING_VERSION } from './format.js';

/** Packed bytes handed over at a time. Deflate expands at most about a thousandfold, so this bounds the memory that a file with a false length can take. */
const BLOCK = 1 << 16;

export const damaged = (how: string) => new TickscopeError('bad-file', `The recording is damaged: ${how}`);

export function checkRecordingSize(bytes: number): void {
  if (bytes <= LIMITS.recordingBytes) return;
  const [size, limit] = [bytes, LIMITS.recordingBytes].map((count) => Math.ceil(count / 2 ** 20));
  throw new TickscopeError('too-large', `The recording takes ${size} MiB, and the limit is ${limit} MiB.`);
}

/** Checks what can be checked without unpacking, and gives the unpacked length. */
function checkEnds(file: Uint8Array): number {
  if (String.fromCharCode(...file.subarray(0, MAGIC.length)) !== MAGIC) {
    throw new TickscopeError(
      'bad-file',
      file.length === 0 ? 'The file is empty.' : 'The file is not a Tickscope recording.',
    );
  }
  const version = file[MAGIC.length];
  if (version > RECORDING_VERSION) {
    throw new TickscopeError(
      'bad-version',
      `The recording has format ${version}, and this tickscope reads up to ${RECORDING_VERSION}. Update tickscope.`,
    );
  }
  const cutShort = damaged('it is cut short.');
  if (file.length < HEADER_BYTES + 18) throw cutShort;
  if (version === 0) throw damaged('it has no format version.');
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const length = view.getUint32(HEADER_BYTES - 4, true);
  checkRecordingSize(Math.max(file.length, length));
  // Gzip ends with the same length.
  if (view.getUint32(file.length - 4, true) !== length) throw cutShort;
  return length;
}

/** The records of a `.tickscope` file, as bytes. The platform's gzip is used, since it verifies the checksum. */
export async function unpack(file: Uint8Array): Promise<Uint8Array> {
  const bytes = new Uint8Array(checkEnds(file));
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async () => {
    for (let start = HEADER_BYTES; start < file.length; start += BLOCK)
      await writer.write(file.slice(start, start + BLOCK));
    await writer.close();
  };
  // Whatever stops the writing also fails the reading, which reports it.
  feed().catch(() => {});
  let filled = 0;
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      bytes.set(piece.value, filled);
      filled += piece.value.length;
    }
  } catch {
    reader.cancel().catch(() => {});
    filled = -1;
  }
  if (filled !== bytes.length) throw damaged('its contents do not match their checksum or length.');
  return bytes;
}
