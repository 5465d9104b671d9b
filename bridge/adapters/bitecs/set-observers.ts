// Passes a viewer's edits to a bitecs game's `onSet` observers, as `setComponent` would.

import { nest } from '../../fields/component-form.js';
import { isPlainObject, setOwn } from '../../from-runtime.js';
import { sameValue } from '../../history/snapshots/captured.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import { isObject } from '../../protocol/value-shape.js';
import { AosLayout } from '../polled/components/aos-layout.js';
import type { Values } from '../polled/components/layout.js';
import type { SoaLayout } from '../polled/components/soa-layout.js';

/** One entity's component, with the calls that reach its `onGet` and `onSet` observers. */
export interface Observed {
  readonly slot: number;
  /** Called on each use, since an observer may edit the world. */
  layout(): SoaLayout | AosLayout;
  /** The result of the `onGet` observers, if there are any. */
  get(): Values | undefined;
  set(data: unknown): void;
  /** False once an observer has removed the component or the entity. */
  isThere(): boolean;
}

const firstKey = (field: string) => field.split('.')[0];

/** The component's whole value, since observers commonly copy every field from it. */
function wholeValue({ slot, layout: layoutOf }: Observed): unknown {
  const layout = layoutOf();
  if (!(layout instanceof AosLayout))
    return layout.form === 'direct' ? layout.read(slot).value : nest(layout.read(slot));
  const held = layout.accessor.get(slot);
  return isPlainObject(held) ? { ...held } : held;
}

/** Calls `use`, and gives the keys of `data` that it read. */
function keysRead(data: Values, use: () => void): Set<string> {
  const read = new Set<string>();
  const values = { ...data };
  for (const key of Object.keys(values)) {
    const get = () => {
      read.add(key);
      return values[key];
    };
    Object.defineProperty(data, key, { get, set: (value) => setOwn(values, key, value) });
  }
  try {
    use();
  } finally {
    // Turn the getters back into plain properties, since an observer may have kept the object.
    for (const key of Object.keys(values))
      if (Object.hasOwn(data, key)) Reflect.defineProperty(data, key, { value: values[key], writable: true });
  }
  return read;
}

/**
 * Passes a component's whole value to its `onSet` observers. They may change the `edited` fields, by clamping say, and
 * derive other fields from them. But if they change a field that was passed only to complete the value, it is put back:
 * an observer that converts degrees to radians would otherwise convert it twice.
 */
export function callSetObservers(observed: Observed, edited: readonly string[], known: unknown): void {
  const { slot } = observed;
  const whole = wholeValue(observed);
  const data = isPlainObject(whole) && isPlainObject(known) ? { ...whole, ...known } : whole;
  if (data === undefined) return;
  const before = observed.layout().read(slot);
  let read = new Set<string>();
  if (isPlainObject(data)) read = keysRead(data, () => observed.set(data));
  else observed.set(data);
  if (!observed.isThere()) return;
  const after = observed.layout().read(slot);
  const isDamaged = ([name, value]: [string, unknown]) => {
    if (Object.is(after[name], value)) return false;
    // This is what an observer stores when it expects data of another shape.
    if (after[name] === undefined || Number.isNaN(after[name])) return true;
    return !isObject(value) && !edited.includes(name) && (Array.isArray(data) || read.has(firstKey(name)));
  };
  const damaged = Object.entries(before).filter(isDamaged);
  if (damaged.length > 0) observed.layout().write(slot, Object.fromEntries(damaged));
}

/**
 * Calls `write`, and then passes the new value to the `onSet` observers, in the form that the `onGet` observers give
 * it.
 */
export function writeAndCallSetObservers(observed: Observed, edited: readonly string[], write: () => void): void {
  const earlier = observed.get();
  write();
  const known = earlier && observed.get();
  // An `onGet` observer that answers from data of its own has not seen the write, so its value for that key is dropped.
  const isStale = (key: string) => {
    const capturer = new Capturer();
    return sameValue(capturer.capture(known?.[key], undefined), capturer.capture(earlier?.[key], undefined));
  };
  for (const key of known ? edited.map(firstKey).filter(isStale) : []) delete known?.[key];
  callSetObservers(observed, edited, known);
}
