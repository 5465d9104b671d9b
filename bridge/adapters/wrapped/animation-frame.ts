const hasNodeTicks = typeof process === 'object' && typeof process.versions?.node === 'string';

/** The same in all the callbacks of one animation frame. Undefined outside a page. */
export const frameStamp = (): unknown => globalThis.document?.timeline?.currentTime;

/**
 * Calls `end` once the callbacks of this animation frame have all run, or in Node this turn of a timer. In a page that
 * can be after the next frame has begun, which `frameStamp` shows.
 */
export function whenTurnEnds(end: () => void): void {
  if (hasNodeTicks && frameStamp() === undefined) {
    // A tick that a microtask asks for comes after every other microtask, and before the next timer.
    queueMicrotask(() => process.nextTick(end));
    return;
  }
  // No task runs between the callbacks of a frame, and a message is a task that a background tab does not delay.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    end();
  };
  port2.postMessage(null);
}
