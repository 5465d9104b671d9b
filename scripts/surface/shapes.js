/**
 * A shape is a Map from a step to another shape. It says what a program can reach from one place in the API:
 *
 *   .name      a member                      []         an element, or a value of a record
 *   (0)        the first argument            <0>        the first type argument of a Promise, Map and so on
 *   ()         the result of a call           is "text" a string that it can be
 *   .new       the result of `new`
 *
 * Shapes may form circles. A surface is one more Map, from names such as `tickscope World` to their shapes.
 */
const STEP = /\.(?:[\w$@]+|"(?:[^"\\]|\\.)*")|\(\d*\)|\[\]|<\d+>| is "(?:[^"\\]|\\.)*"/g;
const SAME = ' -> ';

export const memberStep = (name) => `.${/^[\w$@]+$/.test(name) ? name : JSON.stringify(name)}`;
export const textStep = (text) => ` is ${JSON.stringify(text)}`;

const sorted = (shape) => [...shape].sort(([a], [b]) => (a < b ? -1 : 1));

/** Numbers the shapes so that two have the same number exactly if the same paths lead on from both. */
function numberAlike(surface) {
  const shapes = new Set(surface.values());
  for (const shape of shapes) for (const next of shape.values()) shapes.add(next);
  let numbers = new Map();
  for (let count = 0; ; ) {
    const groups = new Map();
    const finer = new Map();
    for (const shape of shapes) {
      const key = JSON.stringify(sorted(shape).map(([step, next]) => [step, numbers.get(next)]));
      if (!groups.has(key)) groups.set(key, groups.size);
      finer.set(shape, groups.get(key));
    }
    if (groups.size === count) return finer;
    [numbers, count] = [finer, groups.size];
  }
}

/** A function or a list of plain values, such as numbers. It reads better spelled out than as a pointer to another. */
const isSimple = (shape) => [...shape].every(([step, next]) => /^[([]/.test(step) && next.size === 0);

/** A line for each path, to its end. A shape is spelled out under its shortest path, and others point there with `->`. */
export function toList(surface) {
  const numbers = numberAlike(surface);
  const spelledAt = new Map();
  const lines = [];
  const queue = sorted(surface);
  for (const [path, shape] of queue) {
    const earlier = isSimple(shape) ? undefined : spelledAt.get(numbers.get(shape));
    if (earlier !== undefined) lines.push(path + SAME + earlier);
    else if (shape.size === 0) lines.push(path);
    else {
      spelledAt.set(numbers.get(shape), path);
      for (const [step, next] of sorted(shape)) queue.push([path + step, next]);
    }
  }
  return `${lines.sort().join('\n')}\n`;
}

/** Splits a path into the name that it starts with and its steps. */
function stepsOf(path) {
  const [name] = /^.*?(?=[.([<]| is "|$)/.exec(path);
  const steps = [name, ...(path.slice(name.length).match(STEP) ?? [])];
  if (steps.join('') !== path) throw new Error(`Cannot read the path ${path}`);
  return steps;
}

function fromList(list) {
  const surface = new Map();
  const shapeAt = (steps) =>
    steps.reduce((shape, step) => shape.get(step) ?? shape.set(step, new Map()).get(step), surface);
  for (const line of list.split('\n').filter(Boolean)) {
    const [steps, same] = line.split(SAME).map(stepsOf);
    shapeAt(steps.slice(0, -1)).set(steps.at(-1), shapeAt(same ?? steps));
  }
  return surface;
}

/**
 * The paths of an older list that a newer one lacks. It follows each `->`, since an addition can change which path a
 * shape is spelled out under, and that is no loss.
 */
export function missingPaths(olderList, newerList) {
  const missing = [];
  const compared = new Map();
  const queue = [['', fromList(olderList), fromList(newerList)]];
  for (const [path, older, newer] of queue) {
    if (compared.get(older)?.has(newer)) continue;
    compared.set(older, (compared.get(older) ?? new Set()).add(newer));
    for (const [step, next] of older) {
      if (newer.has(step)) queue.push([path + step, next, newer.get(step)]);
      else missing.push(path + step);
    }
  }
  return missing.sort();
}
