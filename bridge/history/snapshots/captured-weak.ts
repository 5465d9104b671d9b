import type { WeakCollection } from '../../values/weak-collections.js';
import { Captured, NOTHING } from './captured.js';

/** The cells of one entry. A set's has no value. */
export interface WeakEntry {
  readonly key: Captured;
  readonly value: unknown;
}

const BYTES_PER_ENTRY = 260;

/**
 * The record of a `WeakMap` or `WeakSet`. It holds each entry as weakly as the collection does. Otherwise it would keep
 * the keys alive, the next record would find them again, and none would ever go.
 */
export class CapturedWeak extends Captured {
  private readonly refs: readonly WeakRef<object>[];
  private readonly byKey: WeakMap<object, WeakEntry>;
  private readonly ownBytes: number;

  /** `valueBytes` is what the values take that the record before does not share. */
  constructor(source: WeakCollection, refs: WeakRef<object>[], byKey: WeakMap<object, WeakEntry>, valueBytes: number) {
    super('weak', source);
    this.refs = refs;
    this.byKey = byKey;
    this.ownBytes = 300 + BYTES_PER_ENTRY * refs.length + valueBytes;
  }

  /** It stays the same as keys die, since history's budget takes off what it once added. */
  override get bytes(): number {
    return this.ownBytes;
  }

  entryOf(key: object): WeakEntry | undefined {
    return this.byKey.get(key);
  }

  /** The entries whose keys are still alive. */
  entries(): WeakEntry[] {
    return this.refs.flatMap((ref) => this.byKey.get(ref.deref() as object) ?? []);
  }

  override expanded(): Captured {
    const entries = this.entries();
    const keys = entries.map(({ key }) => key);
    if (this.source instanceof WeakSet) return new Captured('set', this.source, NOTHING, keys);
    return new Captured(
      'map',
      this.source,
      keys,
      entries.map(({ value }) => value),
    );
  }
}
