import { useState } from 'react';
import { useLive } from '../state/live.js';

/**
 * Whether `text` has just changed: less than a second ago while the game runs, or in the last step while it is paused.
 */
export function useChanged(text: string): boolean {
  const changeClock = useLive((live) => live.changeClock);
  const [seen, setSeen] = useState({ text, changeClock: -Infinity });
  if (seen.text !== text) setSeen({ text, changeClock });
  return changeClock - seen.changeClock < 2;
}
