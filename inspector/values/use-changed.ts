import { useState } from 'react';
import { useLive } from '../state/live.js';

/** Whether `text` has just changed: in the last moment while the game runs, and in the last step while it is paused. */
export function useChanged(text: string): boolean {
  const beat = useLive((live) => live.beat);
  const [seen, setSeen] = useState({ text, beat: -Infinity });
  if (seen.text !== text) setSeen({ text, beat });
  return beat - seen.beat < 2;
}
