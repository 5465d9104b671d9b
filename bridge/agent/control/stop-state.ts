import type { Stop } from '../../protocol/history-views.js';

/**
 * The breakpoints that have stopped the world where it stands, before anything has run there. Going on skips them
 * once, or the world could never leave that place.
 */
export interface BreakpointsToSkip {
  /** Frames completed at that place. */
  readonly frame: number;
  readonly breakpoints: readonly number[];
}

/** How far a viewer lets the world go on: until something stops it, or through one system. */
export type HowFar = 'frames' | 'oneSystem';

type State =
  /** Every breakpoint applies. The world runs, or has simply been paused. */
  | { readonly is: 'free' }
  /** A breakpoint or an error has paused the world. */
  | { readonly is: 'stopped'; readonly stop: Stop; readonly toSkip: BreakpointsToSkip | undefined }
  /** A system has thrown while it only drew the world. An edit or a seek may mend that, and brings back `earlier`. */
  | { readonly is: 'drawingFailed'; readonly stop: Stop; readonly earlier: State }
  /** The stop is over, and no system has started since. */
  | { readonly is: 'leaving'; readonly toSkip: BreakpointsToSkip }
  /** One system is to run, whatever breakpoint it has. */
  | { readonly is: 'steppingSystem'; readonly toSkip: BreakpointsToSkip | undefined };

const FREE: State = { is: 'free' };

function toSkipIn(state: State): BreakpointsToSkip | undefined {
  if (state.is === 'free') return undefined;
  return state.is === 'drawingFailed' ? toSkipIn(state.earlier) : state.toSkip;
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
  toSkipAt(frame: number): readonly number[] {
    const toSkip = toSkipIn(this.state);
    return toSkip?.frame === frame ? toSkip.breakpoints : [];
  }

  /** The world has stopped for what has just run. */
  stoppedAfter(stop: Stop): void {
    this.state = { is: 'stopped', stop, toSkip: undefined };
  }

  /** The world has stopped before its next system, with no code of the frame run since the last one. */
  stoppedBefore(stop: Stop, { frame, breakpoints }: BreakpointsToSkip): void {
    this.state = { is: 'stopped', stop, toSkip: { frame, breakpoints: [...this.toSkipAt(frame), ...breakpoints] } };
  }

  drawingFailed(stop: Stop): void {
    this.state = { is: 'drawingFailed', stop, earlier: this.state };
  }

  /** A viewer is about to edit or seek, after which drawing may work again. */
  retryDrawing(): void {
    if (this.state.is === 'drawingFailed') this.state = this.state.earlier;
  }

  /** Ends the stop, if there is one. */
  leave(howFar: HowFar): void {
    const toSkip = toSkipIn(this.state);
    if (howFar === 'oneSystem') this.state = { is: 'steppingSystem', toSkip };
    else this.state = toSkip ? { is: 'leaving', toSkip } : FREE;
  }

  /** Runs a system out of turn. The world keeps its place in the frame, so the breakpoints to skip there are kept too. */
  outOfTurn(run: () => void): void {
    const toSkip = toSkipIn(this.state);
    try {
      run();
    } finally {
      const { state } = this;
      if (toSkip && state.is === 'free') this.state = { is: 'leaving', toSkip };
      else if (state.is === 'stopped') this.state = { ...state, toSkip: state.toSkip ?? toSkip };
    }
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
