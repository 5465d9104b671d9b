// The loops that read and write a run of like objects. With the property names written out in generated code, they are
// about ten times as fast. A page that forbids generated code gets only a reader, which works the same way.

import { compileFunction } from '../../../adapters/polled/recording/monomorphic-copy.js';
import { type StructShape, widthsOf } from '../../../history/snapshots/captured-list.js';
import { gameClassOf, type HiddenField } from '../../../values/game-classes.js';
import { isArrayShape } from './struct-shape.js';

/**
 * Reads `count` items of `list` from `start` on into `numbers` and `cells`. Returns the items' objects, which is `known`
 * itself if they are the same, or undefined if an item does not have the shape. `admit` is asked about each object that
 * is not in its place in `known`, before it is read.
 */
type ReadLoop = (
  list: readonly unknown[],
  start: number,
  count: number,
  known: readonly object[],
  numbers: Float64Array,
  cells: unknown[],
  admit: (object: unknown, shape: StructShape) => boolean,
) => readonly object[] | undefined;

/** A run of a list's items, and the values that a chunk has for it. */
type Run = [
  list: unknown[],
  start: number,
  count: number,
  objects: readonly object[],
  numbers: Float64Array,
  cells: ArrayLike<unknown>,
];

export interface StructLoops {
  readonly read: ReadLoop;
  /** True if the items are as recorded. `matches` is asked about each value that is not the very same as its cell. */
  isUnchanged?(...args: [...Run, matches: (value: unknown, cell: unknown) => boolean]): true | undefined;
  /** The reverse of `read`. It writes only what differs. */
  write?(...args: Run): void;
}

type Holder = Record<string | number, unknown>;

/** What is the same for all objects of one shape. */
function traitsOf({ keys, prototype = null }: StructShape) {
  const sample = Object.create(prototype);
  const hidden = keys.map((key) => gameClassOf(sample)?.hidden.get(key));
  let inheritsKeys = false;
  for (const _ in sample) inheritsKeys = true;
  // Counting is slow on an object with inherited keys. Those are the vectors of libraries, which gain none.
  const keyCount = inheritsKeys && !gameClassOf(sample) ? undefined : hidden.filter((field) => !field).length;
  return { hidden, keyCount, inheritsKeys };
}

export function interpretedReader(root: StructShape): ReadLoop {
  const traits = new Map<StructShape, ReturnType<typeof traitsOf>>();
  return (list, start, count, known, numbers, cells, admit) => {
    let objects = known as object[];
    let [k, n, c] = [0, 0, 0];
    const read = (object: Holder, shape: StructShape): boolean => {
      if (object !== objects[k] || object === undefined) {
        if (!admit(object, shape)) return false;
        if (objects === known) objects = known.slice();
        objects[k] = object;
      }
      k++;
      if (!traits.has(shape)) traits.set(shape, traitsOf(shape));
      const { hidden, keyCount } = traits.get(shape) as ReturnType<typeof traitsOf>;
      const { parts, keys } = shape;
      if (
        isArrayShape(shape)
          ? object.length !== parts.length
          : keyCount !== undefined && Object.keys(object).length !== keyCount
      )
        return false;
      for (let i = 0; i < parts.length; i++) {
        const [part, key] = [parts[i], keys[i] ?? i];
        const value = hidden[i] ? hidden[i]?.get(object) : object[key];
        if (part === 'cell' && (value !== undefined || hidden[i] || key in object)) cells[c++] = value;
        else if (part === 'number' && typeof value === 'number') numbers[n++] = value;
        else if (typeof part === 'string' || !read(value as Holder, part)) return false;
      }
      return true;
    };
    for (let i = 0; i < count; i++) if (!read(list[start + i] as Holder, root)) return undefined;
    return objects;
  };
}

/** Builds the bodies of the loops, for one item. */
class LoopSource {
  readonly comparing: string[] = [];
  readonly reading: string[] = [];
  readonly writing: string[] = [];
  /** What the code refers to as `shapes[i]` and `hidden[i]`. */
  readonly shapes: StructShape[] = [];
  readonly hidden: HiddenField[] = [];
  private numbers = 0;
  private cells = 0;

  /** Adds the code for an object, which `get` reads and `set` puts in its place. */
  object(shape: StructShape, get: string, set: (value: string) => string): void {
    const index = this.shapes.push(shape) - 1;
    const [object, place] = [`object${index}`, `objects[k + ${index}]`];
    const { hidden, keyCount, inheritsKeys } = traitsOf(shape);
    let checkKeys = '';
    if (isArrayShape(shape)) checkKeys = `if (${object}.length !== ${shape.parts.length}) return;`;
    else if (!inheritsKeys)
      checkKeys = `{ let keys = 0; for (const _ in ${object}) keys++; if (keys !== ${keyCount}) return; }`;
    else if (keyCount !== undefined) checkKeys = `if (Object.keys(${object}).length !== ${keyCount}) return;`;
    this.comparing.push(`const ${object} = ${get}; if (${object} !== ${place}) return; ${checkKeys}`);
    this.reading.push(`const ${object} = ${get};
      if (${object} !== ${place} || ${object} === undefined) {
        if (!admit(${object}, shapes[${index}])) return;
        if (objects === known) objects = known.slice();
        ${place} = ${object};
      }
      ${checkKeys}`);
    this.writing.push(`const ${object} = ${place}; if (${get} !== ${object}) ${set(object)};`);
    for (const [i, part] of shape.parts.entries())
      this.part(object, JSON.stringify(shape.keys[i] ?? i), part, hidden[i]);
  }

  private part(object: string, key: string, part: StructShape['parts'][number], field: HiddenField | undefined): void {
    const accessor = field && `hidden[${this.hidden.push(field) - 1}]`;
    const get = accessor ? `${accessor}.get(${object})` : `${object}[${key}]`;
    const set = (value: string) => (accessor ? `${accessor}.set(${object}, ${value})` : `${get} = ${value}`);
    if (typeof part === 'object') {
      this.object(part, get, set);
      return;
    }
    const place = part === 'number' ? `numbers[n + ${this.numbers++}]` : `cells[c + ${this.cells++}]`;
    const isGone = accessor ? 'false' : `(value === undefined && !(${key} in ${object}))`;
    const isUnfit = part === 'number' ? "typeof value !== 'number'" : isGone;
    const differs = `!Object.is(value, ${place})${part === 'cell' ? ` && !matches(value, ${place})` : ''}`;
    this.comparing.push(`{ const value = ${get}; if (${isUnfit} || (${differs})) return; }`);
    this.reading.push(`{ const value = ${get}; if (${isUnfit}) return; ${place} = value; }`);
    this.writing.push(`if (!Object.is(${get}, ${place})) ${set(place)};`);
  }
}

/** Undefined if the page forbids generated code. */
export function generatedLoops(shape: StructShape): Required<StructLoops> | undefined {
  const source = new LoopSource();
  const { objects, numbers, cells } = widthsOf(shape);
  const loop = `for (let i = 0, k = 0, n = 0, c = 0; i < count; i++, k += ${objects}, n += ${numbers}, c += ${cells})`;
  source.object(shape, 'list[start + i]', (value) => `list[start + i] = ${value}`);
  const make = compileFunction<
    (shapes: StructShape[], hidden: HiddenField[]) => Required<StructLoops>
  >(`(shapes, hidden) => ({
    isUnchanged(list, start, count, objects, numbers, cells, matches) {
      ${loop} { ${source.comparing.join('\n')} }
      return true;
    },
    read(list, start, count, known, numbers, cells, admit) {
      let objects = known;
      ${loop} { ${source.reading.join('\n')} }
      return objects;
    },
    write(list, start, count, objects, numbers, cells) {
      ${loop} { ${source.writing.join('\n')} }
    },
  })`);
  return make?.(source.shapes, source.hidden);
}
