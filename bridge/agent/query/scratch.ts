/** Bytes prepared between two yields. */
const STRIDE = 2 ** 18;

interface Cells {
  readonly BYTES_PER_ELEMENT: number;
  set(cells: unknown): void;
  subarray(start: number, end: number): unknown;
}

interface Kind<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

/** The first `count` elements: a subarray of a typed array, or a copy of any other. */
export const firstOf = <T>(cells: ArrayLike<T>, count: number): ArrayLike<T> =>
  ArrayBuffer.isView(cells)
    ? ((cells as unknown as Cells).subarray(0, count) as ArrayLike<T>)
    : Array.prototype.slice.call(cells, 0, count);

/**
 * The buffer of the view that was closed last, for the next to reuse. Scrolling a table closes one view and opens
 * another.
 */
let spare: WeakRef<ArrayBuffer> | undefined;

const isRightSize = ({ byteLength }: ArrayBuffer, bytes: number) => bytes <= byteLength && bytes * 4 > byteLength;

/**
 * Reusable memory for copies of the world's columns, which stay correct while the game goes on moving rows. A copy has
 * to be made without yielding, and copying into fresh memory holds the game several times as long. So a view keeps this
 * from one scan to the next.
 */
export class Scratch {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  /** Frees every array that was handed out, and prepares `bytes` of memory. */
  *reset(bytes: number): Generator<void> {
    this.used = 0;
    if (isRightSize(this.buffer, bytes)) return;
    const left = spare?.deref();
    if (left && isRightSize(left, bytes)) {
      spare = undefined;
      this.buffer = left;
      return;
    }
    const fresh = new Uint8Array(Math.ceil(bytes * 1.25));
    for (let start = 0; start < fresh.length; start += STRIDE) {
      fresh.fill(0, start, start + STRIDE);
      yield;
    }
    this.buffer = fresh.buffer;
  }

  /** Leaves the memory to the next view. Nothing that was handed out may be used afterwards. */
  release(): void {
    if (this.buffer.byteLength > 0) spare = new WeakRef(this.buffer);
    this.buffer = new ArrayBuffer(0);
  }

  /** An array whose contents are undefined. If the prepared memory has run out, it is newly allocated. */
  take<T>(kind: Kind<T>, length: number): T {
    const start = this.used;
    const end = start + Math.ceil((length * kind.BYTES_PER_ELEMENT) / 8) * 8;
    if (end > this.buffer.byteLength) return new kind(length);
    this.used = end;
    return new kind(this.buffer, start, length);
  }

  /** The first `count` elements, in an array of the same kind. */
  copy<T>(cells: ArrayLike<T>, count: number): ArrayLike<T> {
    if (!ArrayBuffer.isView(cells)) return firstOf(cells, count);
    const copy = this.take(cells.constructor as Kind<Cells & ArrayLike<T>>, count);
    copy.set(firstOf(cells, count));
    return copy;
  }
}
