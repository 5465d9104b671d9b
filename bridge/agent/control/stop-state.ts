import type { Stop } from '../../protocol/history-views.js';

/**
 * The breakpoints that have stopped the world where it stands, before anything has run there. Going on passes them
 * once, or the world could never leave that place.
 */
export interface Passes {
  /** Frames completed at that place. */
  readonly frame: number;
  readonly breakpoints: readonly number[];
}

/** How far a viewer lets the world go on: until something stops it, or through one system. */
export type Reach = 'frames' | 'oneSystem';

type State =
  /** Every breakpoint applies. The world runs, or has simply been paused. */
  | { readonly is: 'free' }
  /** A breakpoint or an error has paused the world. */
  | { readonly is: 'stopped'; readonly stop: Stop; readonly passes: Passes | undefined }
  /** A system has thrown while it only drew the world. An edit or a seek may mend that, and brings back `earlier`. */
  | { readonly is: 'drawingFailed'; readonly stop: Stop; readonly earlier: State }
  /** The stop is over, and no system has started since. */
  | { readonly is: 'leaving'; readonly passes: Passes }
  /** One system is to run, whatever breakpoint it has. */
  | { readonly is: 'steppingSystem'; readonly passes: Passes | undefined };

const FREE: State = { is: 'free' };

function passesOf(state: State): Passes | undefined {
  if (state.is === 'free') return undefined;
  return state.is === 'drawingFailed' ? passesOf(state.earlier) : state.passes;
}

/** Whether a world is stopped, why, and what it takes to leave that stop. Each method is one transition. */
export class StopState {
  private state = FREE;

  /** Why the world is paused, if it is for a breakpoint or an error. */
  get stop(): Stop | undefined {
    const { state } = this;
    return state.is === 'stopped' || state.is === 'drawingFailed' ? state.stop : undefined;
  }

  get isSteppingSystem(): boolean {
    return this.state.is === 'steppingSystem';
  }

  /** The ids of the breakpoints that may not stop a world which has completed `frame` frames. */
  passesAt(frame: number): readonly number[] {
    const passes = passesOf(this.state);
    return passes?.frame === frame ? passes.breakpoints : [];
  }

  /** The world has stopped for what has just run. */
  stoppedAfter(stop: Stop): void {
    this.state = { is: 'stopped', stop, passes: undefined };
  }

  /** The world has stopped before its next system, with no code of the frame run since the last one. */
  stoppedBefore(stop: Stop, { frame, breakpoints }: Passes): void {
    this.state = { is: 'stopped', stop, passes: { frame, breakpoints: [...this.passesAt(frame), ...breakpoints] } };
  }

  drawingFailed(stop: Stop): void {
    this.state = { is: 'drawingFailed', stop, earlier: this.state };
  }

  /** A viewer is about to edit or seek, after which drawing may work again. */
  retryDrawing(): void {
    if (this.state.is === 'drawingFailed') this.state = this.state.earlier;
  }

  /** Ends the stop, if there is one. */
  leave(reach: Reach): void {
    const passes = passesOf(this.state);
    if (reach === 'oneSystem') this.state = { is: 'steppingSystem', passes };
    else this.state = passes ? { is: 'leaving', passes } : FREE;
  }

  systemStarted(): void {
    if (this.state.is === 'leaving') this.state = FREE;
  }

  systemEnded(): void {
    if (this.state.is === 'steppingSystem') this.state = FREE;
  }

  /** A frame can end without a system, if all that were left are switched off. */
  frameEnded(): void {
    if (this.stop === undefined) this.state = FREE;
  }
}
