import { sameItems } from '../../../history/snapshots/captured.js';
import type { StructShape } from '../../../history/snapshots/captured-list.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import { gameClassOf, gameKeysOf, hiddenField } from '../../../values/game-classes.js';
import type { ValueKind } from '../../../values/kinds.js';
import { hasPrivateFields } from '../../../values/value-object.js';

/** The kind of an object, or undefined for one that is not recorded at all. */
export type KindOf = (object: object) => ValueKind | undefined;

const MAX_KEYS = 64;

/** An array inside an item is taken for a vector or a matrix if it has at most this many numbers. */
const MAX_NUMBERS = 16;

/** Enough for an item that has a transform, which has vectors. */
const MAX_DEPTH = 2;

export const isArrayShape = ({ kind }: Pick<StructShape, 'kind'>): boolean => kind === 'array' || kind === 'typed';

/** The kind and keys that an object would have in a shape, or undefined if it can have none. */
function outlineOf(object: unknown, kindOf: KindOf): Pick<StructShape, 'kind' | 'keys'> | undefined {
  const kind = isObject(object) ? kindOf(object) : undefined;
  if (kind === 'array' || kind === 'typed') {
    const { length } = object as unknown[];
    return length > 0 && length <= MAX_NUMBERS ? { kind, keys: [] } : undefined;
  }
  if (!isObject(object) || (kind !== 'object' && kind !== 'valueObject' && kind !== 'gameObject')) return undefined;
  const gameClass = kind === 'gameObject' ? gameClassOf(object) : undefined;
  if (gameClass?.extendsForeign || hasPrivateFields(object)) return undefined;
  const keys = gameClass ? gameKeysOf(object) : Object.keys(object);
  // A three.js rotation has to be told when it is written to.
  if (keys.length > MAX_KEYS || keys.includes('_onChangeCallback')) return undefined;
  return { kind: gameClass ? 'gameObject' : 'object', keys };
}

/** Whether an object is of a shape's class, and has just its keys, none of them a getter. */
export function hasOutline(object: unknown, { kind, keys, parts, prototype }: StructShape): object is object {
  if (!isObject(object) || Object.getPrototypeOf(object) !== prototype) return false;
  if (isArrayShape({ kind })) {
    const list = object as unknown[];
    return list.length === parts.length && list.every((item) => typeof item === 'number');
  }
  const isData = (key: string) => 'value' in (Object.getOwnPropertyDescriptor(object, key) ?? { value: undefined });
  return sameItems(kind === 'gameObject' ? gameKeysOf(object) : Object.keys(object), keys) && keys.every(isData);
}

/** The shape that all of some values have, if they are like objects and no two are the same one. */
export function shapeOf(values: readonly unknown[], kindOf: KindOf, depth = 0): StructShape | undefined {
  const [first] = values;
  const outline = outlineOf(first, kindOf);
  if (outline === undefined || new Set(values).size < values.length) return undefined;
  const parts = isArrayShape(outline) ? Array.from(first as unknown[], () => 'number' as const) : [];
  const bare: StructShape = { ...outline, parts, prototype: Object.getPrototypeOf(first) };
  if (!values.every((value) => hasOutline(value, bare) && kindOf(value) !== undefined)) return undefined;
  if (isArrayShape(bare)) return bare;
  const partOf = (key: string) => {
    const hidden = hiddenField(first as object, key);
    const column = (values as object[]).map((value) => (hidden ? hidden.get(value) : peek(value, key)));
    if (column.every((part) => typeof part === 'number')) return 'number';
    return (depth < MAX_DEPTH ? shapeOf(column, kindOf, depth + 1) : undefined) ?? 'cell';
  };
  return { ...bare, parts: bare.keys.map(partOf) };
}

export const isSameShape = (a: StructShape, b: StructShape): boolean =>
  a.kind === b.kind &&
  a.prototype === b.prototype &&
  sameItems(a.keys, b.keys) &&
  a.parts.length === b.parts.length &&
  a.parts.every((part, i) => {
    const other = b.parts[i];
    return typeof part === 'object' && typeof other === 'object' ? isSameShape(part, other) : part === other;
  });
