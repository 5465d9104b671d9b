import { Listeners } from '../../from-runtime.js';
import { windowTransport } from '../../transport/post-message.js';
import { createTransport, type Transport } from '../../transport/transport.js';

/** The one window, docked or a popup, in which this page has opened the dashboard. No other is listened to. */
export class ViewerWindow {
  private current: Window | undefined;
  private readonly changes = new Listeners<() => void>();

  set(viewer: Window | undefined): void {
    this.current = viewer;
    this.changes.forEach((listener) => {
      listener();
    });
  }

  /** Waits for a window, and gives a transport that closes when the dashboard is closed or moved. */
  async dial(): Promise<Transport> {
    while (this.current === undefined) {
      await new Promise<void>((resolve) => {
        const stop = this.changes.add(() => {
          stop();
          resolve();
        });
      });
    }
    const inner = windowTransport(this.current, [origin]);
    return createTransport((incoming) => {
      inner.listen(incoming);
      // A frame that is removed may not get to say so.
      const stop = this.changes.add(() => incoming.closed({}));
      return {
        send: (text) => inner.send(text),
        release: () => {
          stop();
          inner.close();
        },
      };
    });
  }
}
