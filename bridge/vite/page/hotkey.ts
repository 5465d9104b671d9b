import { describeValue, TickscopeError } from '../../from-runtime.js';

const MODIFIERS = ['alt', 'ctrl', 'meta', 'shift'] as const;

/** Reads keys such as 'Alt+Shift+T', 'F9' or 'Backquote', and gives the test for their being pressed. */
export function parseHotkey(hotkey: string): (event: KeyboardEvent) => boolean {
  const held = typeof hotkey === 'string' ? hotkey.toLowerCase().split('+') : [];
  const key = held.pop();
  if (!key || held.some((name) => !MODIFIERS.includes(name as never))) {
    const message = `A hotkey is a key after any of Alt, Ctrl, Meta and Shift, such as "Ctrl+F9", not ${describeValue(hotkey)}.`;
    throw new TickscopeError('bad-argument', message);
  }
  // The key's place counts too, since Alt and Shift change the character that it gives.
  return (event) =>
    MODIFIERS.every((name) => event[`${name}Key`] === held.includes(name)) &&
    [event.key, event.code.replace(/^(Key|Digit)/, '')].some((name) => name.toLowerCase() === key);
}
