/** Whether `value` is an object literal or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

const CONTAINERS: unknown[] = [Array.prototype, Date.prototype, Map.prototype, Set.prototype];

/** Whether an object is data, as opposed to an instance of a class such as a renderer. */
export function isPlainData(value: object): boolean {
  return (
    isPlainObject(value) ||
    CONTAINERS.includes(Object.getPrototypeOf(value)) ||
    (ArrayBuffer.isView(value) && !(value instanceof DataView))
  );
}

/** Sets an own property, even one called `__proto__`. */
export function setOwn(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A deep copy of plain data: objects, arrays, maps, sets, dates and typed arrays. Anything else is shared. */
export function copyValue(value: unknown, seen?: Map<object, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const copies = seen ?? new Map<object, unknown>();
  if (copies.has(value)) return copies.get(value);
  const keep = <T>(copy: T): T => {
    copies.set(value, copy);
    return copy;
  };
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    const copy = keep<unknown[]>([]);
    for (const item of value as unknown[]) copy.push(copyValue(item, copies));
    return copy;
  }
  if (prototype === Map.prototype) {
    const copy = keep(new Map());
    for (const [key, item] of value as Map<unknown, unknown>) copy.set(copyValue(key, copies), copyValue(item, copies));
    return copy;
  }
  if (prototype === Set.prototype) {
    const copy = keep(new Set());
    for (const item of value as Set<unknown>) copy.add(copyValue(item, copies));
    return copy;
  }
  if (prototype === Date.prototype) return keep(new Date((value as Date).getTime()));
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return keep(Uint8Array.prototype.slice.call(value));
  if (!isPlainObject(value)) return value;
  const copy = keep(Object.create(prototype) as object);
  for (const key of Object.keys(value)) setOwn(copy, key, copyValue(value[key], copies));
  return copy;
}
