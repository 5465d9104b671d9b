import { useLive } from '../live.js';
import { runCommand } from './commands.js';

type Unit = 'frame' | 'system';

const status = () => useLive.getState().status;

export const togglePause = () =>
  runCommand((game) => (status()?.paused && !status()?.stepping ? game.resume() : game.pause()));

/** Moves through what was recorded, backward for a negative count. It runs none of the game's code. */
export const seekBy = (count: number, unit: Unit) => runCommand((game) => game.seekBy(count, unit, { orLook: true }));

/** Runs the next frame or system. In the past it moves through what was recorded instead, so that nothing is lost. */
export const stepForward = (unit: Unit) =>
  runCommand((game) =>
    status()?.past ? game.seekBy(1, unit, { orLook: true }) : unit === 'frame' ? game.step() : game.stepSystem(),
  );

export const stepBack = (unit: Unit) => seekBy(-1, unit);

export const goToMoment = (moment: number) => runCommand((game) => game.seek({ moment, orLook: true }));

export const goToPresent = () => runCommand((game) => game.seek('now'));

/** Does nothing if there is no such edit. */
export const undoOrRedo = (direction: 'undo' | 'redo') =>
  status()?.[direction] && runCommand((game) => game[direction]());

let targetFrame: number | undefined;
let isSeeking = false;

/**
 * Takes the world to the recorded frame nearest to `frame`. If it is called again during a seek, only the last call
 * counts.
 */
export function scrubTo(frame: number): void {
  targetFrame = Math.max(0, Math.round(frame));
  if (isSeeking) return;
  runCommand(async (game) => {
    isSeeking = true;
    try {
      for (let last: number | undefined; targetFrame !== last; ) {
        last = targetFrame;
        await game.seek({ frame: last, nearest: true, orLook: true });
      }
    } finally {
      isSeeking = false;
    }
  });
}
