/** Reusable memory for `Layout.gather`, so that gathering a column allocates no new buffer. */
export class ScratchArrays {
  private readonly buffers: ArrayBuffer[] = [];

  /** A typed array of class `like` with `count` elements. It is valid until the same `column` is asked for again. */
  for<T>(column: number, count: number, like: new (buffer: ArrayBuffer, offset: number, length: number) => T): T {
    if ((this.buffers[column]?.byteLength ?? -1) < count * 8) this.buffers[column] = new ArrayBuffer(count * 16);
    return new like(this.buffers[column], 0, count);
  }
}
