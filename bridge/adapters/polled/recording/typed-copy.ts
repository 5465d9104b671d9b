import type { Numbers } from '../../../history/snapshots/chunks.js';

const NO_WORDS = new Int32Array(0);

function sameWords(a: Int32Array, b: Int32Array, start: number, end: number): boolean {
  let i = start;
  for (; i + 8 <= end; i += 8) {
    const first = (a[i] ^ b[i]) | (a[i + 1] ^ b[i + 1]) | (a[i + 2] ^ b[i + 2]) | (a[i + 3] ^ b[i + 3]);
    const second = (a[i + 4] ^ b[i + 4]) | (a[i + 5] ^ b[i + 5]) | (a[i + 6] ^ b[i + 6]) | (a[i + 7] ^ b[i + 7]);
    if ((first | second) !== 0) return false;
  }
  for (; i < end; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** A copy of the start of a game's typed array, to tell what has been written to it since. */
export class TypedCopy {
  readonly live: Numbers;
  /** It is replaced when it has to grow. */
  copy: Numbers;
  private readonly length: number;
  private readonly size: number;
  private readonly liveWords: Int32Array;
  private copyWords = NO_WORDS;
  private room = 0;

  constructor(live: Numbers) {
    this.live = live;
    this.length = live.length;
    this.size = live.BYTES_PER_ELEMENT;
    this.copy = new (live.constructor as Float64ArrayConstructor)(0);
    // A view that does not start on a whole word is compared cell by cell.
    this.liveWords =
      live.byteOffset % 4 === 0 ? new Int32Array(live.buffer, live.byteOffset, live.byteLength >>> 2) : NO_WORDS;
  }

  /**
   * Whether this is still a copy of `live`. False once the game has replaced the array, or resized or transferred its
   * buffer.
   */
  isOf(live: unknown): boolean {
    return live === this.live && this.live.length === this.length;
  }

  /** Makes room for the cells below `end`. */
  reserve(end: number): void {
    if (end <= this.room || this.room === this.length) return;
    this.room = Math.min(this.length, 2 * end + 8);
    const copy = new (this.live.constructor as Float64ArrayConstructor)(this.room);
    copy.set(this.copy);
    this.copy = copy;
    this.copyWords = new Int32Array(copy.buffer, 0, copy.byteLength >>> 2);
  }

  /** Updates the cells from `start`, a multiple of four, up to `end`. Returns whether any bit had changed. */
  update(start: number, end: number): boolean {
    const { live, copy, size, liveWords, copyWords } = this;
    const first = (start * size) >>> 2;
    const last = liveWords === NO_WORDS ? first : (end * size) >>> 2;
    let isSame = sameWords(liveWords, copyWords, first, last);
    for (let i = (last * 4) / size; isSame && i < end; i++) isSame = Object.is(live[i], copy[i]);
    if (isSame) return false;
    copy.set(live.subarray(start, end), start);
    return true;
  }
}
