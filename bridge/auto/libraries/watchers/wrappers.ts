// Puts wrappers in the place of a library's functions, methods and classes, so that they look the same to the game.

export type Exports = Record<string, unknown>;

export type LibraryFunction = (this: unknown, ...args: unknown[]) => unknown;

/** Makes the wrapper for a function. */
export type Wrap = (run: LibraryFunction) => LibraryFunction;

const originals = new WeakMap<object, unknown>();

export const isObjectOrFunction = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

export const isWrapper = (value: object): boolean => originals.has(value);

/** What a wrapper stands for. Any other value is returned as it is. */
export const originalOf = (value: unknown): unknown => originals.get(value as object) ?? value;

/** An own data property, read without running a getter. */
export const ownValue = (holder: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(holder, key)?.value;

/** Wraps a function, and gives the wrapper its name, length and other properties. A wrapper is never wrapped again. */
export function wrapFunction(given: unknown, wrap: Wrap): LibraryFunction {
  const run = originalOf(given) as LibraryFunction;
  const wrapper = wrap(run);
  for (const key of Reflect.ownKeys(run)) {
    if (key === 'prototype' || key === 'arguments' || key === 'caller') continue;
    // Redefining a name or length makes a function slower to call, so one that is right already is left alone.
    if (Object.hasOwn(wrapper, key) && ownValue(wrapper, key) === ownValue(run, key)) continue;
    Object.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(run, key) as PropertyDescriptor);
  }
  originals.set(wrapper, run);
  return wrapper;
}

/** Wraps those of the named exports that exist. Two names for one function stay one function. */
export function wrapExports(real: Exports, wraps: Record<string, Wrap>): Exports {
  const wrappers = new Map<unknown, LibraryFunction>();
  const wrapped: Exports = {};
  for (const [name, wrap] of Object.entries(wraps)) {
    const run = real[name];
    if (typeof run !== 'function') continue;
    if (!wrappers.has(run)) wrappers.set(run, wrapFunction(run, wrap));
    wrapped[name] = wrappers.get(run);
  }
  return wrapped;
}

function descriptorOf(holder: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  if (holder === null) return undefined;
  return Object.getOwnPropertyDescriptor(holder, key) ?? descriptorOf(Object.getPrototypeOf(holder), key);
}

/**
 * Wraps those of the named methods and getters that `holder` has or inherits, on `holder` itself. A wrapper that is
 * there already is replaced, so wrappers never pile up.
 */
export function wrapMethods(holder: object, wraps: Record<PropertyKey, Wrap>): void {
  for (const key of Reflect.ownKeys(wraps)) {
    const descriptor = descriptorOf(holder, key);
    const place = descriptor?.get ? 'get' : 'value';
    if (typeof descriptor?.[place] !== 'function') continue;
    Reflect.defineProperty(holder, key, { ...descriptor, [place]: wrapFunction(descriptor[place], wraps[key]) });
  }
}

/** A class that is the same as `real`, except that `made` hears of each new instance, also of a subclass. */
export function wrapClass(real: unknown, made: (instance: object) => void): unknown {
  const Real = real as new (...args: unknown[]) => object;
  const wrapper: typeof Real = new Proxy(Real, {
    construct: (_, args, newTarget) => {
      const instance = Reflect.construct(Real, args, newTarget === wrapper ? Real : newTarget);
      made(instance);
      return instance;
    },
  });
  // This keeps `world.constructor === World` true in the game.
  Reflect.defineProperty(Real.prototype, 'constructor', { value: wrapper });
  originals.set(wrapper, Real);
  return wrapper;
}

/** Wraps a function that makes something, and lets `made` hear of the result. */
export const afterMaking =
  (made: (result: unknown, args: unknown[]) => void): Wrap =>
  (run) =>
  (...args) => {
    const result = run(...args);
    made(result, args);
    return result;
  };
