/** A timer that can be set again and again, and that does not keep a Node process running. */
export class BackgroundTimer {
  private readonly callback: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private ms = 0;

  constructor(callback: () => void) {
    this.callback = callback;
  }

  /** Calls back in `ms`. This replaces any earlier setting. */
  set(ms: number): void {
    // Node can restart a timer, which takes a fraction of the time that making one does.
    if (ms === this.ms && this.timer?.refresh) {
      this.timer.refresh();
      return;
    }
    this.cancel();
    this.ms = ms;
    this.timer = setTimeout(this.callback, ms);
    this.timer.unref?.();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

/** Resolves once waiting messages and frames have had their turn. Unlike a timer, it is not slowed in a background tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
