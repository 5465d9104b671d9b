/** The most cells a grid has. An arena too large for that gets larger cells. */
const MAX_CELLS = 4_000_000;

/** Finds the points that are near each other. It keeps nothing between calls but its memory. */
export class Grid {
  /** By cell, the point last put in; by point, the one put in before it. -1 ends a chain. */
  private heads = new Int32Array(0);
  private chain = new Int32Array(0);

  /** Calls `visit` once for each pair within `reach` of each other, and for some that are a little further apart. */
  pairs(
    xs: Float32Array,
    ys: Float32Array,
    width: number,
    height: number,
    reach: number,
    visit: (a: number, b: number) => void,
  ): void {
    const size = Math.max(reach, Math.sqrt((width * height) / MAX_CELLS) || 0);
    const columns = Math.min(MAX_CELLS, Math.max(1, Math.ceil(width / size) || 1));
    const rows = Math.min(Math.floor(MAX_CELLS / columns), Math.max(1, Math.ceil(height / size) || 1));
    // A border of empty cells spares the search any test for the edge.
    const stride = columns + 2;
    if (this.heads.length !== stride * (rows + 2)) this.heads = new Int32Array(stride * (rows + 2));
    if (this.chain.length < xs.length) this.chain = new Int32Array(xs.length);
    const { heads, chain } = this;
    heads.fill(-1);
    for (let a = 0; a < xs.length; a++) {
      const column = Math.floor(xs[a] / size);
      const row = Math.floor(ys[a] / size);
      if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
      const cell = (row + 1) * stride + column + 1;
      for (let line = cell - stride; line <= cell + stride; line += stride) {
        for (let near = line - 1; near <= line + 1; near++) {
          for (let b = heads[near]; b >= 0; b = chain[b]) visit(a, b);
        }
      }
      chain[a] = heads[cell];
      heads[cell] = a;
    }
  }
}
