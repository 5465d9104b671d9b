import type { GameFunction } from '../interface/adapter.js';
import type { OwnLoop } from '../polled/own-loop.js';
import { Drawing } from './drawing.js';
import { FrameRunner } from './frame-runner.js';
import { GameCalls } from './game-calls.js';
import type { Work } from './maybe-async.js';
import type { LoopHost } from './turn.js';
import { type LoopPlace, notStarted, Turns } from './turns.js';
import { WrappedFunctions } from './wrapped-functions.js';

/**
 * A loop that the game runs itself, seen through the functions that `scope.system` and `scope.frame` give. This puts the
 * parts together.
 */
export class WrappedLoop implements OwnLoop {
  private readonly host: LoopHost;
  private readonly functions: WrappedFunctions;
  private readonly turns: Turns;
  private readonly drawing: Drawing;
  private readonly runner: FrameRunner;
  private readonly gameCalls: GameCalls;

  constructor(host: LoopHost) {
    this.host = host;
    this.functions = new WrappedFunctions(host);
    this.turns = new Turns(host, this.functions, (turn) => this.runner.frameEnded(turn));
    this.drawing = new Drawing(host, this.functions, this.turns);
    this.runner = new FrameRunner(host, this.turns, this.drawing);
    const { functions, turns, drawing, runner } = this;
    this.gameCalls = new GameCalls({ host, functions, turns, drawing, runner });
  }

  get cannotStop(): boolean {
    return this.turns.current?.cannotStop ?? false;
  }

  get place(): LoopPlace {
    return this.turns.place;
  }

  set place(place: LoopPlace | undefined) {
    this.turns.place = place;
  }

  get midFrame(): boolean {
    return this.turns.current?.kind === 'frame' || this.turns.begun !== undefined;
  }

  get next(): string | undefined {
    const { calls, begun = 0 } = this.turns;
    const coming = calls ? [...calls.made.slice(begun), ...calls.planned].map(({ system }) => system.entry) : undefined;
    return (coming ?? this.host.schedule.systems).find(({ isOn }) => isOn)?.id.toString();
  }

  get notice(): string | undefined {
    return this.host.schedule.paused ? this.turns.calls?.loop?.owner.pausedNotice : this.runner.stoppedNotice;
  }

  wrapSystem(name: string, run: GameFunction, always: boolean): GameFunction {
    const { gameCalls } = this;
    const system = this.functions.addSystem(name, run, always);
    return function (this: unknown, ...args) {
      return gameCalls.callSystem(system, { run, self: this, args });
    };
  }

  wrapFrame(run: GameFunction): GameFunction {
    const { gameCalls } = this;
    const owner = this.functions.addFrameFunction(run);
    return function (this: unknown, ...args) {
      return gameCalls.callFrame(owner, { run, self: this, args });
    };
  }

  paused(): void {
    this.runner.paused();
  }

  resumed(): void {
    this.runner.pace.expectCall();
  }

  settle(): Work {
    return this.turns.settle();
  }

  step(justOne: boolean): Work {
    return this.runner.step(justOne);
  }

  runOnce(id: string): void {
    const system = this.functions.systemWithId(id);
    const { made, planned } = this.turns.known;
    const call = [...made, ...planned].find((each) => each.system === system) ?? system?.lastCall;
    if (call === undefined) throw notStarted(`the system "${system?.entry.name}"`);
    this.turns.outsideFrame('extra', (turn) => turn.run({ ...call, run: call.system.latest }));
  }

  redraw(): Work {
    return this.drawing.redraw();
  }
}
