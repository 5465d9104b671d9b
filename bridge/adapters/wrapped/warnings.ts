import { describeValue } from '../../from-runtime.js';

let lastError: string | undefined;

/** A paused game may throw the same in every display frame, and it is reported once. */
export function warnOfError(error: unknown): void {
  if (lastError === String(error)) return;
  lastError = String(error);
  console.warn('Tickscope: the game threw while it was paused, or as it was resumed.', error);
}

export function warnOfLoop(name: string): void {
  console.warn(
    `Tickscope: the system ${describeValue(name)} calls requestAnimationFrame. A pause skips it, so if it is the game's loop, wrap it with scope.frame() instead.`,
  );
}

export const STILL_PICTURE =
  "The function from scope.frame() is not called while paused. If it draws the game, wrap those lines as in scope.system('draw', draw, { always: true }), so that the picture follows edits and rewinds.";

export const STOPPED = 'The game has stopped calling its loop, as games do at game over.';
export const REMEDY = 'Start it again in the game. A world that can be rewound can also be stepped from the past.';

export const NOTHING_RUNS = `Nothing runs after Resume. ${STOPPED} ${REMEDY}`;

/** Says something in the game's console, and gives it back for the dashboard. */
export function notify(notice: string): string {
  console.warn(`Tickscope: ${notice}`);
  return notice;
}
