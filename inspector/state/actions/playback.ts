import { command } from '../store.js';

let wanted: number | undefined;
let seeking = false;

/** Takes the world to the recorded frame nearest to `frame`. Of the frames asked for during a seek, only the last is gone to. */
export function scrubTo(frame: number): void {
  wanted = Math.max(0, Math.round(frame));
  if (seeking) return;
  command(async (game) => {
    seeking = true;
    try {
      for (let last: number | undefined; wanted !== last; ) {
        last = wanted;
        await game.seek({ frame: last, nearest: true, orLook: true });
      }
    } finally {
      seeking = false;
    }
  });
}
