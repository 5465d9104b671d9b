/**
 * A summary of a value that was not sent, either because it cannot be (a function, a class instance, a cycle) or
 * because it is too deep or too large. `game.children` opens one that has a `size`.
 */
export class RemoteValue {
  /** object, array, map, set, typed, instance, function, symbol, node, string, getter, cycle, entity, unreadable or unrecorded. */
  readonly kind: string;
  /** A short description, such as `Map(3)` or `Mesh`. */
  readonly label: string;
  /** How many children it has. */
  readonly size: number;

  constructor(kind: string, label: string, size = 0) {
    this.kind = kind;
    this.label = label;
    this.size = size;
  }
}
