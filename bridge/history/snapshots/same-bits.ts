import type { TypedArray } from '../../protocol/value-shape.js';

/** The index of the first four doubles that may differ in their bits. NaN may always, since it has many forms. */
function firstDoubt(live: Float64Array, offset: number, copy: Float64Array): number {
  let i = 0;
  for (; i + 4 <= copy.length; i += 4) {
    const a = copy[i];
    const b = copy[i + 1];
    const c = copy[i + 2];
    const d = copy[i + 3];
    const at = offset + i;
    const isSame =
      Object.is(a, live[at]) && Object.is(b, live[at + 1]) && Object.is(c, live[at + 2]) && Object.is(d, live[at + 3]);
    if (!isSame || Number.isNaN(a + b + c + d)) break;
  }
  return i;
}

function sameWords(a: Int32Array, b: Int32Array): boolean {
  let i = 0;
  for (; i + 4 <= a.length; i += 4)
    if (((a[i] ^ b[i]) | (a[i + 1] ^ b[i + 1]) | (a[i + 2] ^ b[i + 2]) | (a[i + 3] ^ b[i + 3])) !== 0) return false;
  for (; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Whether a typed array has, from `start` on, the very items of `copy`. It compares eight bytes at a time if it can. */
export function sameBits(live: TypedArray, start: number, copy: TypedArray): boolean {
  const { length, BYTES_PER_ELEMENT: size } = copy;
  // Where all has changed, this saves making the views.
  if (length > 0 && !Object.is(live[start], copy[0])) return false;
  const [offset, bytes] = [live.byteOffset + start * size, length * size];
  let done = 0;
  if (live instanceof Float64Array) done = 8 * firstDoubt(live, start, copy as Float64Array);
  else if (offset % 8 === 0) {
    const doubles = bytes >>> 3;
    done = 8 * firstDoubt(new Float64Array(live.buffer, offset, doubles), 0, new Float64Array(copy.buffer, 0, doubles));
  }
  const words = offset % 4 === 0 ? (bytes - done) >>> 2 : 0;
  if (
    words > 0 &&
    !sameWords(new Int32Array(live.buffer, offset + done, words), new Int32Array(copy.buffer, done, words))
  )
    return false;
  for (let i = Math.floor((done + 4 * words) / size); i < length; i++)
    if (!Object.is(live[start + i], copy[i])) return false;
  return true;
}
