import { setOwn, TickscopeError } from './basics.js';
import { RemoteValue } from './remote-value.js';
import { peek, summarise, type TypedArray, unreadable } from './value-shape.js';

/** A value in a form that JSON carries exactly. What JSON lacks is an object with a `$` key. */
export type Wire = null | boolean | number | string | Wire[] | { [key: string]: Wire };

/** Children that one value may bring along. A container that would pass this stays in the game. */
const MAX_CHILDREN = 2000;
const MAX_STRING = 20_000;

const TRAVELS = new Set(['object', 'array', 'map', 'set', 'typed']);

class Encoder {
  private readonly ancestors: object[] = [];
  private readonly strict: boolean;
  private budget: number;

  constructor(strict: boolean) {
    this.strict = strict;
    this.budget = strict ? Infinity : MAX_CHILDREN;
  }

  encode(value: unknown, depth: number): Wire {
    switch (typeof value) {
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return { $: 'number', v: '-0' };
        return Number.isFinite(value) ? value : { $: 'number', v: String(value) };
      case 'string':
        return this.strict || value.length <= MAX_STRING ? value : this.remote(summarise(value));
      case 'undefined':
        return { $: 'undefined' };
      case 'bigint':
        return { $: 'bigint', v: String(value) };
    }
    if (value === null) return null;
    try {
      return this.encodeObject(value as object, depth);
    } catch (error) {
      if (this.strict) throw error;
      return this.remote(unreadable(error));
    }
  }

  private encodeObject(value: object, depth: number): Wire {
    if (value instanceof Date) return { $: 'date', v: this.encode(value.getTime(), 0) };
    const shape = summarise(value);
    if (this.ancestors.includes(value))
      return this.remote(new RemoteValue('cycle', `cycle: ${shape.label}`, shape.size));
    if (shape === value || !TRAVELS.has(shape.kind) || depth === 0 || shape.size > this.budget)
      return this.remote(shape);
    this.budget -= shape.size;
    this.ancestors.push(value);
    try {
      return this.encodeContents(value, shape, (child) => this.encode(child, depth - 1));
    } finally {
      this.ancestors.pop();
    }
  }

  private encodeContents(value: object, { kind, size }: RemoteValue, child: (value: unknown) => Wire): Wire {
    switch (kind) {
      case 'array':
        return Array.from({ length: size }, (_, i) => child(peek(value, i)));
      case 'typed':
        return {
          $: 'typed',
          type: (value as TypedArray)[Symbol.toStringTag],
          v: Array.from(value as ArrayLike<unknown>, child),
        };
      case 'set':
        return { $: 'set', v: Array.from(value as Set<unknown>, child) };
      case 'map':
        return { $: 'map', v: Array.from(value as Map<unknown, unknown>, (entry) => entry.map(child)) };
      default:
        return encodeEntries(Object.keys(value).map((key) => [key, child(peek(value, key))]));
    }
  }

  private remote({ kind, label, size }: RemoteValue): Wire {
    if (!this.strict) return { $: 'remote', kind, label, size };
    const cause = TRAVELS.has(kind) ? 'it is nested too deeply, or is only a summary' : 'only plain data can be sent';
    throw new TickscopeError('bad-value', `Cannot send ${label} to the game: ${cause}.`);
  }
}

/** An object from values that are already encoded. */
export function encodeEntries(entries: [string, Wire][]): Wire {
  if (entries.some(([key]) => key === '$')) return { $: 'object', v: entries };
  const object: { [key: string]: Wire } = {};
  for (const [key, value] of entries) {
    if (key === '__proto__') setOwn(object, key, value);
    else object[key] = value;
  }
  return object;
}

/** Encodes a game's value, `depth` containers deep. It never throws and runs no getter; what cannot travel is summarised. */
export function encodeValue(value: unknown, depth: number): Wire {
  return new Encoder(false).encode(value, depth);
}

/** Encodes a value for a game: all of it, or it throws. */
export function encodeExactly(value: unknown, depth: number): Wire {
  return new Encoder(true).encode(value, depth);
}
