import { peek } from '../../protocol/value-shape.js';

/** The part of Phaser's `TimeStep` that makes each `delta` the mean of the last ten. */
interface TimeStep {
  smoothStep: boolean;
}

/** Keeps the frames of a paused Phaser game, in which no time passes, out of the mean that gives its `delta`. */
export class PhaserSteps {
  private readonly steps = new Set<TimeStep>();
  private smoothed: TimeStep[] = [];

  /** Takes the `this` of a function that the engine has called, which may be a scene. */
  notice(self: unknown): void {
    const game = typeof self === 'object' && self !== null ? peek(self, 'game') : undefined;
    const step = typeof game === 'object' && game !== null ? peek(game, 'loop') : undefined;
    if (typeof step === 'object' && step !== null && 'deltaHistory' in step)
      this.steps.add(step as unknown as TimeStep);
  }

  drawingBegan(): void {
    this.smoothed = [...this.steps].filter(({ smoothStep }) => smoothStep);
    for (const step of this.smoothed) step.smoothStep = false;
  }

  drawingEnded(): void {
    for (const step of this.smoothed.splice(0)) step.smoothStep = true;
  }
}
