export const VIEW_ACTIONS = ['panLeft', 'panRight', 'panUp', 'panDown', 'zoomIn', 'zoomOut', 'overview'] as const;

export type Action = (typeof VIEW_ACTIONS)[number] | 'build';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** What the player's devices have done since the world last looked. Only the input systems read it. */
export class Controls {
  /** In CSS pixels, as `pointer` is. */
  viewport = { width: 855, height: 290 };
  /** Undefined while it is off the page. */
  pointer: Point | undefined;
  /** Where on the map the last press of `build` was aimed. A paused game takes it when it next runs. */
  aim: Point | undefined;
  /** Notches of the wheel, towards the map. */
  wheel = 0;
  /** The action of each key or button that is down. */
  private readonly held = new Map<string, Action>();
  private readonly unseen = new Set<Action>();

  press(source: string, action: Action): void {
    if (!this.isHeld(action)) this.unseen.add(action);
    this.held.set(source, action);
  }

  release(source: string): void {
    this.held.delete(source);
  }

  releaseAll(): void {
    this.held.clear();
  }

  /** Whether an action is down in this frame. Every press is down for a frame, and up for one before it, however quick. */
  sample(action: Action, wasDown: boolean): boolean {
    if (this.unseen.has(action)) return !wasDown && this.unseen.delete(action);
    return this.isHeld(action);
  }

  private isHeld(action: Action): boolean {
    return [...this.held.values()].includes(action);
  }
}
