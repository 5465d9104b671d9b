/** Memory for gathered columns, used again for each component. */
export class ScratchArrays {
  private readonly buffers: ArrayBuffer[] = [];

  /** An array of `count` elements of the same kind as `like`, valid until `column` is asked for again. */
  for<T>(column: number, count: number, like: new (buffer: ArrayBuffer, offset: number, length: number) => T): T {
    if ((this.buffers[column]?.byteLength ?? -1) < count * 8) this.buffers[column] = new ArrayBuffer(count * 16);
    return new like(this.buffers[column], 0, count);
  }
}
