/** The keys that are down, by their `code`. */
export type Keys = ReadonlyMap<string, KeyboardEvent>;

const NONE: Keys = new Map();

/**
 * A rewind also restores the game's record of the keys. So before it goes on from the past, the game is sent a release
 * for each key that was down then, and a press for each that is down now.
 */
export class HeldKeys {
  /** What the game takes to be down. A rewind sets it. */
  inGame = NONE;
  private real = NONE;

  constructor() {
    if (typeof KeyboardEvent !== 'function') return;
    const changed = (keys: Keys, event: KeyboardEvent) => {
      const others = [...keys].filter(([code]) => code !== event.code);
      return new Map(event.type === 'keydown' ? [...others, [event.code, event]] : others);
    };
    const note = (event: KeyboardEvent) => {
      this.inGame = changed(this.inGame, event);
      this.real = changed(this.real, event);
    };
    addEventListener('keydown', note, true);
    addEventListener('keyup', note, true);
    // A key that is released in another window, such as the dashboard's, sends no event.
    addEventListener('blur', () => {
      this.real = NONE;
    });
  }

  catchUp(): void {
    const { inGame, real } = this;
    for (const [code, event] of inGame) if (!real.has(code)) send('keyup', event);
    for (const [code, event] of real) if (!inGame.has(code)) send('keydown', event);
  }
}

function send(type: string, like: KeyboardEvent): void {
  const { key, code, keyCode, which, location, target } = like;
  const event = new KeyboardEvent(type, { key, code, keyCode, which, location, bubbles: true, cancelable: true });
  (target instanceof Node && target.isConnected ? target : document.body).dispatchEvent(event);
}
