import { entityText, SLOTS } from '../from-runtime.js';

export { entityText };

/** The key that an id from the wire or a text from `entityText` stands for, with or without its `#`. Undefined for any other text. */
export function keyOfText(text: string): number | undefined {
  const [, number, reuses] = /^#?(-?\d+)(?:~(\d+))?$/.exec(text) ?? [];
  if (reuses !== undefined && (number.startsWith('-') || Number(number) >= SLOTS)) return undefined;
  const key = Number(number) + Number(reuses ?? 0) * SLOTS;
  return Number.isSafeInteger(key) ? key : undefined;
}
