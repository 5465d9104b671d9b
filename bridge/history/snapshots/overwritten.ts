import { peek } from '../../protocol/value-shape.js';
import { descriptionOf } from '../../values/described-classes.js';
import { Captured, type CapturedKind, GETTER, NOTHING } from './captured.js';
import { refill } from './reinstate.js';

/** A record of an object alone: what it refers to is held as it is, and not looked into. */
export function shallowRecord(kind: CapturedKind, object: object): Captured {
  if (kind === 'object') {
    const keys = Object.keys(object);
    const valueAt = (key: string) => (Object.getOwnPropertyDescriptor(object, key)?.get ? GETTER : peek(object, key));
    return new Captured(kind, object, keys, keys.map(valueAt));
  }
  if (kind === 'date') return new Captured(kind, object, NOTHING, [(object as Date).getTime()]);
  if (kind === 'typed') return new Captured(kind, object, NOTHING, Uint8Array.prototype.slice.call(object));
  const values: unknown[] = kind === 'described' ? [] : [...(object as Set<unknown>).values()];
  if (kind === 'described') descriptionOf(object)?.read(object, values);
  return new Captured(kind, object, kind === 'map' ? [...(object as Map<unknown, unknown>).keys()] : NOTHING, values);
}

export function putBackShallow(record: Captured): void {
  refill(record, record.source as object, Array.from(record.values), (i) => record.keys[i]);
}

/**
 * What a rewind has written over. The past has objects that the present world does not hold, such as the pooled mesh of
 * an entity that has died. No snapshot of the present has them, so the next seek starts by putting them back from here.
 */
export class Overwritten {
  private readonly objects = new Set<object>();
  private readonly steps: (() => void)[] = [];

  /** Called before writing into an object. */
  object(kind: CapturedKind, object: object): void {
    if (this.objects.has(object)) return;
    const record = shallowRecord(kind, object);
    this.objects.add(object);
    this.steps.push(() => putBackShallow(record));
  }

  /** Called after any other write, with the function that takes it back. */
  other(takeBack: () => void): void {
    this.steps.push(takeBack);
  }

  /** Takes every write back, newest first. Gives whether there was any. */
  takeBack(): boolean {
    const steps = this.steps.splice(0).reverse();
    this.objects.clear();
    for (const step of steps) {
      try {
        step();
      } catch {
        // The object has been frozen or destroyed since, and is no longer the game's state.
      }
    }
    return steps.length > 0;
  }
}
