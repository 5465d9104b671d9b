import { writeSync } from 'node:fs';

/** Writes to standard error at once. What the thread of the hooks logs is lost if the game exits first. */
export function warn(message: string): void {
  try {
    writeSync(2, `${message}\n`);
  } catch {
    // Standard error has been closed.
  }
}
