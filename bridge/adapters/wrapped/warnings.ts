import { describeValue } from '../../protocol/basics.js';

let lastError: string | undefined;

/** A paused game may throw the same in every display frame, and it is reported once. */
export function warnOfDrawing(error: unknown): void {
  if (lastError === String(error)) return;
  lastError = String(error);
  console.warn('Tickscope: the frame function threw while the game was paused.', error);
}

export function warnOfLoop(name: string): void {
  console.warn(
    `Tickscope: the system ${describeValue(name)} calls requestAnimationFrame. A pause skips it, so if it is the game's loop, wrap it with scope.frame() instead.`,
  );
}
