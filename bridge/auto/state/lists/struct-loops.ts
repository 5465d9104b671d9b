// The loops that read and write a run of like objects. With the property names written out in generated code, they are
// about ten times as fast. A page that forbids generated code gets a reader that works the same way, and no writer.

import { compileFunction } from '../../../adapters/polled/recording/monomorphic-copy.js';
import { type StructShape, widthsOf } from '../../../history/snapshots/captured-list.js';
import { gameClassOf, type HiddenField } from '../../../values/game-classes.js';
import { isArrayShape } from './struct-shape.js';

/**
 * Reads `count` items of `list` from `start` on into `numbers` and `cells`. Returns the items' objects, which is `known`
 * itself if they are the same, or undefined if an item does not have the shape. `admit` is asked about each object that
 * is not in its place in `known`, before it is read.
 */
export type ReadLoop = (
  list: readonly unknown[],
  start: number,
  count: number,
  known: readonly object[],
  numbers: Float64Array,
  cells: unknown[],
  admit: (object: unknown, shape: StructShape) => boolean,
) => readonly object[] | undefined;

/** The reverse. It writes only what differs. */
export type WriteLoop = (
  list: unknown[],
  start: number,
  count: number,
  objects: readonly object[],
  numbers: Float64Array,
  cells: readonly unknown[],
) => void;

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

/** Builds the bodies of the two loops, for one item. */
class LoopSource {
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
    this.reading.push(`const ${object} = ${get};
      if (${object} !== ${place} || ${object} === undefined) {
        if (!admit(${object}, shapes[${index}])) return;
        if (objects === known) objects = known.slice();
        ${place} = ${object};
      }`);
    this.writing.push(`const ${object} = ${place}; if (${get} !== ${object}) ${set(object)};`);
    if (isArrayShape(shape)) this.reading.push(`if (${object}.length !== ${shape.parts.length}) return;`);
    else if (!inheritsKeys)
      this.reading.push(`{ let keys = 0; for (const _ in ${object}) keys++; if (keys !== ${keyCount}) return; }`);
    else if (keyCount !== undefined) this.reading.push(`if (Object.keys(${object}).length !== ${keyCount}) return;`);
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
    const isGone = accessor ? 'false' : `value === undefined && !(${key} in ${object})`;
    this.reading.push(
      `{ const value = ${get}; if (${part === 'number' ? "typeof value !== 'number'" : isGone}) return; ${place} = value; }`,
    );
    this.writing.push(`if (!Object.is(${get}, ${place})) ${set(place)};`);
  }
}

/** Undefined if the page forbids generated code. */
export function generatedLoops(shape: StructShape): { read: ReadLoop; write: WriteLoop } | undefined {
  const source = new LoopSource();
  const { objects, numbers, cells } = widthsOf(shape);
  const loop = `for (let i = 0, k = 0, n = 0, c = 0; i < count; i++, k += ${objects}, n += ${numbers}, c += ${cells})`;
  source.object(shape, 'list[start + i]', (value) => `list[start + i] = ${value}`);
  const make = compileFunction<
    (shapes: StructShape[], hidden: HiddenField[]) => { read: ReadLoop; write: WriteLoop }
  >(`(shapes, hidden) => ({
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
