/** Finds the entities near a point without looking at all of them. */
export class SpatialHash {
  #cells = new Map();

  constructor(cellSize) {
    this.cellSize = cellSize;
  }

  clear() {
    this.#cells.clear();
  }

  insert(entity) {
    const { x, y } = entity.mesh.position;
    const key = `${Math.floor(x / this.cellSize)},${Math.floor(y / this.cellSize)}`;
    if (!this.#cells.has(key)) this.#cells.set(key, []);
    this.#cells.get(key).push(entity);
  }

  /** The entities within one cell's width of `position`. */
  near(position) {
    const column = Math.floor(position.x / this.cellSize);
    const row = Math.floor(position.y / this.cellSize);
    const found = [];
    for (let x = column - 1; x <= column + 1; x++) {
      for (let y = row - 1; y <= row + 1; y++) {
        for (const entity of this.#cells.get(`${x},${y}`) ?? []) {
          if (entity.mesh.position.distanceTo(position) < this.cellSize) found.push(entity);
        }
      }
    }
    return found;
  }
}
