let collator: Intl.Collator | undefined;

/** Numbers, then text, then what has no order: a missing value, NaN or an object. */
function rank(value: unknown): number {
  if (typeof value === 'number') return Number.isNaN(value) ? 2 : 0;
  return typeof value === 'string' ? 1 : typeof value === 'bigint' || typeof value === 'boolean' ? 0 : 2;
}

/** Compares two values of the field that rows are sorted by. Those that have no order come last in either direction. */
export function compareForSort(x: unknown, y: unknown, descending: boolean): number {
  const kind = rank(x);
  if (kind !== rank(y)) return kind - rank(y);
  let order = 0;
  if (kind === 0) order = (x as number) < (y as number) ? -1 : (x as number) > (y as number) ? 1 : 0;
  if (kind === 1 && x !== y) {
    collator ??= new Intl.Collator('en', { numeric: true });
    order = collator.compare(x as string, y as string);
  }
  return descending ? -order : order;
}
