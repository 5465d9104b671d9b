/** The kinds of object that are data. An object of any other class, even a subclass of one of these, is an `instance`. */
export type DataKind = 'object' | 'array' | 'map' | 'set' | 'date' | 'typed';

/** Whether `value` is an object literal or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function dataKindOf(value: object): DataKind | 'instance' {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return 'object';
  if (prototype === Array.prototype) return 'array';
  if (prototype === Map.prototype) return 'map';
  if (prototype === Set.prototype) return 'set';
  if (prototype === Date.prototype) return 'date';
  return ArrayBuffer.isView(value) && !(value instanceof DataView) ? 'typed' : 'instance';
}

/** Whether an object is data, as opposed to an instance of a class such as a renderer. */
export const isPlainData = (value: object): boolean => dataKindOf(value) !== 'instance';
