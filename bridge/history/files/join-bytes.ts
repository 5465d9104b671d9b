import { finish } from '../snapshots/diff.js';

/** Copies the parts into one array, and yields after each. */
export function* joinInSlices(parts: readonly Uint8Array[]): Generator<void, Uint8Array> {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
    yield;
  }
  return whole;
}

export const joinBytes = (parts: readonly Uint8Array[]): Uint8Array => finish(joinInSlices(parts));
