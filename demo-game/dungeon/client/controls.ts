import type { Direction } from '../shared/grid.js';
import type { Command } from '../shared/messages.js';

/** What the player did. The state on top of the stack decides what it means. */
export type Action = Extract<Command, { type: 'step' | 'walk' | 'use' }> | { type: 'confirm' } | { type: 'cancel' };

/** How many actions wait for a paused world. Older ones are dropped. */
const QUEUE_SIZE = 8;

/** By `KeyboardEvent.code`, so that the keys are in the same places in every layout. */
const DIRECTION_KEYS: Record<string, Direction | undefined> = {
  ArrowUp: 'north',
  ArrowRight: 'east',
  ArrowDown: 'south',
  ArrowLeft: 'west',
  KeyW: 'north',
  KeyD: 'east',
  KeyS: 'south',
  KeyA: 'west',
};

const ACTION_KEYS: Record<string, Action | undefined> = {
  Enter: { type: 'confirm' },
  Space: { type: 'confirm' },
  Escape: { type: 'cancel' },
  Digit1: { type: 'use', item: 'potion' },
  Digit2: { type: 'use', item: 'scroll' },
};

/** Gathers what the player does between frames. */
export class Controls {
  /** The directions whose keys are down, the latest last. */
  held: Direction[] = [];
  private readonly queue: Action[] = [];

  push(action: Action): void {
    if (this.queue.push(action) > QUEUE_SIZE) this.queue.shift();
  }

  /** The actions since the last call, in order. */
  take(): Action[] {
    return this.queue.splice(0);
  }

  /** Listens to the keyboard until `signal` aborts. */
  listen(signal: AbortSignal): void {
    addEventListener('keydown', (event) => this.press(event), { signal });
    addEventListener('keyup', ({ code }) => this.release(DIRECTION_KEYS[code]), { signal });
    // A key that is let go in another window sends nothing here.
    addEventListener('blur', () => this.held.splice(0), { signal });
  }

  private press(event: KeyboardEvent): void {
    const direction = DIRECTION_KEYS[event.code];
    const action: Action | undefined = direction ? { type: 'step', direction } : ACTION_KEYS[event.code];
    // A focused field keeps all its keys, and a button or link those that press it.
    const keepers = action?.type === 'confirm' ? 'input, select, button, a' : 'input, select';
    const isTaken = event.target instanceof Element && event.target.matches(keepers);
    if (action === undefined || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (event.repeat) return;
    this.push(action);
    if (direction) this.held.push(direction);
  }

  private release(direction: Direction | undefined): void {
    this.held = this.held.filter((other) => other !== direction);
  }
}
