import { describeValue, TickscopeError } from './error.js';
import { copyUnlessSame, type Rewindable } from './rewindable.js';

/** A world's seeded random numbers. Its state is part of the world, so a saved world goes on with the same ones. */
export interface Random {
  /** A number from 0 up to, but not including, 1. */
  next(): number;
  /** A number from `min` up to, but not including, `max`. */
  range(min: number, max: number): number;
  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number;
}

/** The sfc32 generator: 128 bits of state, of which 32 are a counter that rules out short cycles. */
export class Sfc32 implements Random, Rewindable<readonly number[]> {
  private readonly state = new Int32Array(4);
  private readonly seed: number;

  constructor(seed: number) {
    if (!Number.isSafeInteger(seed)) {
      throw new TickscopeError('bad-argument', `A seed must be a whole number, not ${describeValue(seed)}.`);
    }
    this.seed = seed;
    this.restart();
  }

  restart(): void {
    this.state.set([0, this.seed, Math.floor(this.seed / 2 ** 32), 1]);
    // The first outputs of similar seeds are alike.
    for (let i = 0; i < 12; i++) this.next();
  }

  save(previous?: readonly number[]): readonly number[] {
    return copyUnlessSame(this.state, previous);
  }

  restore(state: readonly number[]): void {
    this.state.set(state);
  }

  next(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  range(min: number, max: number): number {
    return min + this.next() * (max - min);
  }

  int(min: number, max: number): number {
    return min + Math.floor(this.next() * (max - min + 1));
  }
}
