import { peek } from '../../protocol/value-shape.js';
import { descriptionOf } from '../../values/described-classes.js';
import { gameKeysOf, hiddenField } from '../../values/game-classes.js';
import { type WeakCollection, weakKeysOf, weakValueOf } from '../../values/weak-collections.js';
import { Captured, type CapturedKind, GETTER, NOTHING } from './captured.js';
import { refill } from './reinstate.js';

/** A record of one level of an object. The values in it are held by reference, and not recorded themselves. */
export function shallowRecord(kind: CapturedKind, object: object): Captured {
  if (kind === 'object' || kind === 'gameObject') {
    const keys = kind === 'object' ? Object.keys(object) : gameKeysOf(object);
    const valueAt = (key: string) => {
      const hidden = hiddenField(object, key);
      if (hidden) return hidden.get(object);
      return Object.getOwnPropertyDescriptor(object, key)?.get ? GETTER : peek(object, key);
    };
    return new Captured(kind, object, keys, keys.map(valueAt));
  }
  if (kind === 'weak') {
    const keys = weakKeysOf(object as WeakCollection);
    return new Captured(
      kind,
      object,
      keys,
      keys.map((key) => weakValueOf(object as WeakCollection, key)),
    );
  }
  if (kind === 'date') return new Captured(kind, object, NOTHING, [(object as Date).getTime()]);
  if (kind === 'typed') return new Captured(kind, object, NOTHING, Uint8Array.prototype.slice.call(object));
  const values: unknown[] = kind === 'described' ? [] : [...(object as Set<unknown>).values()];
  if (kind === 'described') descriptionOf(object)?.read(object, values);
  return new Captured(kind, object, kind === 'map' ? [...(object as Map<unknown, unknown>).keys()] : NOTHING, values);
}

export function putBackShallow(record: Captured): void {
  refill(
    record,
    record.source as object,
    record.kind === 'typed' ? [] : Array.from(record.values),
    (i) => record.keys[i],
  );
}

/**
 * An undo log of what a rewind has overwritten. A rewind also writes to objects that the present world does not hold,
 * such as the pooled mesh of an entity that has since died. No snapshot of the present can restore those, so the next
 * seek begins by undoing this log.
 */
export class OverwriteLog {
  private readonly objects = new Set<object>();
  private readonly steps: (() => void)[] = [];

  /** Called before writing into an object. */
  object(kind: CapturedKind, object: object): void {
    if (this.objects.has(object)) return;
    const record = shallowRecord(kind, object);
    this.objects.add(object);
    this.steps.push(() => putBackShallow(record));
  }

  /** Called after any other write, with the function that undoes it. */
  other(undo: () => void): void {
    this.steps.push(undo);
  }

  /** Undoes every write, newest first. Returns whether there was any. */
  undoAll(): boolean {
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
