import { encodeBuiltIn, encodeEntries, encodePrimitive, TickscopeError, type Tagged as Wire } from '../from-runtime.js';
import { RemoteValue } from './remote-value.js';
import { peek, summarise, unreadable } from './value-shape.js';

/** How many children one value may include in all. A container that would exceed this is sent as a summary. */
const MAX_CHILDREN = 2000;
const MAX_STRING = 20_000;

const CONTAINER_KINDS = new Set(['object', 'array', 'map', 'set', 'typed']);

class Encoder {
  private readonly ancestors: object[] = [];
  private readonly strict: boolean;
  private budget: number;

  constructor(strict: boolean) {
    this.strict = strict;
    this.budget = strict ? Infinity : MAX_CHILDREN;
  }

  encode(value: unknown, depth: number): Wire {
    if (typeof value === 'string' && !this.strict && value.length > MAX_STRING) return this.remote(summarise(value));
    const primitive = encodePrimitive(value);
    if (primitive !== undefined) return primitive;
    try {
      return this.encodeObject(value as object, depth);
    } catch (error) {
      if (this.strict) throw error;
      return this.remote(unreadable(error));
    }
  }

  private encodeObject(value: object, depth: number): Wire {
    if (value instanceof Date) return encodeBuiltIn(value, (time) => this.encode(time, 0));
    const shape = summarise(value);
    if (this.ancestors.includes(value))
      return this.remote(new RemoteValue('cycle', `cycle: ${shape.label}`, shape.size));
    if (shape === value || !CONTAINER_KINDS.has(shape.kind) || depth === 0 || shape.size > this.budget)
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
    if (kind === 'array') return Array.from({ length: size }, (_, i) => child(peek(value, i)));
    if (kind !== 'object') return encodeBuiltIn(value, child);
    return encodeEntries(Object.keys(value).map((key) => [key, child(peek(value, key))]));
  }

  private remote({ kind, label, size }: RemoteValue): Wire {
    if (!this.strict) return { $: 'remote', kind, label, size };
    const cause = CONTAINER_KINDS.has(kind)
      ? 'it is nested too deeply, or is only a summary'
      : 'only plain data can be sent';
    throw new TickscopeError('bad-value', `Cannot send ${label} to the game: ${cause}.`);
  }
}

/**
 * Encodes a game's value, `depth` containers deep. It never throws and runs no getter. What cannot be sent is
 * summarised.
 */
export function encodeValue(value: unknown, depth: number): Wire {
  if (typeof value === 'number' && value !== 0 && Number.isFinite(value)) return value;
  return new Encoder(false).encode(value, depth);
}

/** Encodes a value to send to a game. It throws if any part of it cannot be sent. */
export function encodeExactly(value: unknown, depth: number): Wire {
  return new Encoder(true).encode(value, depth);
}
