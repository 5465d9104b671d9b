import { describeValue, TickscopeError } from '../basics/error.js';
import type { World } from './world.js';

export interface LoopOptions {
  /** The `dt` of every tick, in seconds. Default 1 / 60. */
  step?: number;
  /** The most ticks run at once to catch up. Time beyond that is dropped. Default 4. */
  maxTicks?: number;
}

export interface Loop {
  /** The same as setting `world.paused`, so `always` systems go on running. */
  pause(): void;
  resume(): void;
  /** Ends the loop for good. */
  stop(): void;
}

/** A display frame may come this share of a step early and still tick. Otherwise jitter would skip some and double others. */
const EARLY = 0.1;

/** Ticks `world` in real time with a fixed step: on animation frames where there are any, and else on a timer. */
export function runLoop(world: World, { step = 1 / 60, maxTicks = 4 }: LoopOptions = {}): Loop {
  if (!(step > 0 && step < Infinity) || !Number.isInteger(maxTicks) || maxTicks < 1) {
    const found = `${describeValue(step)} and ${describeValue(maxTicks)}`;
    throw new TickscopeError('bad-argument', `A loop needs a step above 0 and a whole maxTicks from 1, not ${found}.`);
  }
  const stepMs = step * 1000;
  let last = performance.now();
  let dueMs = 0;
  let stopped = false;
  let cancel = () => {};

  const schedule = (wait: number) => {
    if (typeof requestAnimationFrame === 'function') {
      const id = requestAnimationFrame(run);
      cancel = () => cancelAnimationFrame(id);
    } else {
      const id = setTimeout(run, wait);
      cancel = () => clearTimeout(id);
    }
  };
  const run = () => {
    const now = performance.now();
    dueMs = Math.min(dueMs + now - last, stepMs * (world.paused ? 1 : maxTicks));
    last = now;
    try {
      // Catching up stops once it has taken a step's time, or a slow world would starve everything else.
      while (dueMs >= stepMs * (1 - EARLY) && !stopped && performance.now() - now < stepMs) {
        dueMs -= stepMs;
        world.tick(step);
      }
    } finally {
      if (!stopped) schedule(Math.max(0, stepMs - dueMs - (performance.now() - now)));
    }
  };
  schedule(stepMs);

  return {
    pause: () => {
      world.paused = true;
    },
    resume: () => {
      world.paused = false;
    },
    stop: () => {
      stopped = true;
      cancel();
    },
  };
}
