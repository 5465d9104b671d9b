import type { Variable } from './variable.js';

/** A text as one word of the query language. Of a file it takes the name, without folders and extension. */
function asWord(text: string): string {
  const name = text.replace(/^.*\//, '').replace(/\.[cm]?[jt]sx?$/, '');
  const word = name.replace(/[^\p{L}\p{M}\p{N}_$]+/gu, '_').replace(/^_(?=.)/, name.startsWith('_') ? '_' : '');
  return /^[\p{L}_$]/u.test(word) ? word : `_${word}`;
}

/** The first free one of `cooldown`, `Shoot_cooldown`, `Shoot_cooldown_2` and so on. */
export function freeNameFor({ name, owner }: Variable, isTaken: (name: string) => boolean): string {
  if (!isTaken(asWord(name))) return asWord(name);
  const qualified = `${asWord(owner)}_${asWord(name)}`;
  let free = qualified;
  for (let i = 2; isTaken(free); i++) free = `${qualified}_${i}`;
  return free;
}

/** Whether a variable is written as games write their settings: a constant such as `MAX_SPEED`. */
export const isSetting = ({ name, set }: Variable): boolean => set === undefined && /^_*[A-Z][A-Z\d_]*$/.test(name);
