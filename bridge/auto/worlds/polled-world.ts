import type { Done, ScheduleAdapter, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { OwnLoop, ScheduleHost } from '../../adapters/polled/own-loop.js';
import { warnOfError } from '../../adapters/wrapped/warnings.js';
import { TickscopeError } from '../../from-runtime.js';
import type { Call } from '../code/game-function.js';
import type { Source, Turn } from '../loop/turn.js';
import type { Role } from '../systems/roles.js';
import type { SystemCall } from '../systems/system-runs.js';
import type { DrivenWorld, GameParts } from './driven-world.js';
import { FoundKnowledge } from './found-knowledge.js';
import { type FramePace, STOPPED } from './frame-pace.js';
import { type FrameCalls, WorldFrames } from './world-frames.js';

interface Place {
  readonly calls: FrameCalls | undefined;
  /** How many of them had begun, in the middle of a frame. */
  readonly begun: number | undefined;
}

const again = ({ run, self, args }: Call) => run.apply(self, args);

/** Pauses and steps a world of another library, whose systems have been found in the game's source. */
export class PolledWorld implements OwnLoop, DrivenWorld {
  readonly frames: WorldFrames;
  readonly schedule: ScheduleAdapter;
  readonly knowledge: FoundKnowledge;
  private readonly game: GameParts;
  private begun: number | undefined;

  constructor(adapter: WorldAdapter, host: ScheduleHost, game: GameParts) {
    this.game = game;
    this.schedule = adapter.schedule as ScheduleAdapter;
    this.frames = new WorldFrames(adapter.world as object, host, game);
    this.knowledge = new FoundKnowledge(adapter, this.frames.entries, host, game);
  }

  get speed(): number {
    return this.schedule.paused ? 0 : this.schedule.speed;
  }

  get pace(): FramePace {
    return this.frames.pace;
  }

  get isUnwatched(): boolean {
    return this.frames.isUnwatched;
  }

  get cannotStop(): boolean {
    return this.frames.isOpen;
  }

  get midFrame(): boolean {
    return this.frames.isOpen || this.begun !== undefined;
  }

  get place(): Place {
    const { calls, isOpen } = this.frames;
    return { calls, begun: isOpen ? calls?.made.length : this.begun };
  }

  set place(place: Place | undefined) {
    this.frames.calls = place?.calls ?? this.frames.calls;
    this.begun = place?.begun;
  }

  get next(): string | undefined {
    const { calls, entries } = this.frames;
    const coming = calls?.made.slice(this.begun).map(({ system }) => entries.get(system)) ?? [...entries.values()];
    return coming.find((entry) => entry?.isOn)?.id.toString();
  }

  get notice(): string | undefined {
    const { clock, travel } = this.game;
    if (this.schedule.paused) return undefined;
    if (clock.isStopped && this.speed === 1) return 'The whole game waits, since another of its worlds is held.';
    return travel.hasResumedFromPast && this.stranded.length > 0 ? `Nothing runs after Resume. ${STOPPED}` : undefined;
  }

  leftOut(): string[] {
    const names = [...new Set(this.stranded.map(({ system }) => system.name))];
    return names.length === 0
      ? []
      : [`the game's loop, which has ended: Resume cannot run ${names.join(', ')}, though a step still calls them`];
  }

  turnEntered(turn: Turn): void {
    this.frames.turnEntered(turn);
  }

  turnEnded(turn: Turn): void {
    const wasOpen = this.frames.isOpen;
    this.frames.turnEnded(turn);
    if (wasOpen) this.knowledge.learnFromWrites();
  }

  settle(): undefined {
    if (this.game.turns.current?.isSettling && !this.game.router.isBusy) this.game.turns.end();
  }

  paused(): void {
    this.frames.pauses++;
    this.game.holdChanged();
  }

  resumed(): void {
    try {
      if (this.begun !== undefined) this.runRecorded();
    } catch (error) {
      warnOfError(error);
    }
    this.game.holdChanged();
  }

  speedChanged(): void {
    this.game.holdChanged();
  }

  /** To stop after one system, the agent lets the frame end and then goes back. */
  step(): Done {
    const { frames, game } = this;
    const { newest, pauses } = frames;
    const { source } = frames.pace;
    if (this.begun !== undefined) return this.runRecorded();
    if (this.stranded.length > 0) {
      if (frames.calls !== newest) return this.runRecorded();
      throw new TickscopeError('loop-stopped', `Cannot step. ${STOPPED} A step from the past still runs.`);
    }
    if (source?.lastCall) return this.callLoop(source, source.lastCall);
    return frames.pace.runUntil(game, () => frames.newest !== newest || frames.pauses !== pauses);
  }

  runOnce(id: string): void {
    const { entries, calls } = this.frames;
    const [system] = [...entries].find(([, entry]) => String(entry.id) === id) ?? [];
    const call = calls?.made.find((each) => each.system === system);
    const cause = `The game did not call "${system?.name}" in its latest frame, so the arguments to pass are not known.`;
    if (call === undefined) throw new TickscopeError('not-started', cause);
    this.game.turns.run('extra', () => again(call));
  }

  /** A page's own loop draws a paused game too, but not before the next animation frame. */
  redraw(): void {
    // The component that made a recorded call may have been unmounted since.
    const drawn = this.recorded(0).filter(
      ({ system, root, fn }) => system.draws && !fn.facts.isInComponent && !this.isGone(root),
    );
    if (drawn.length > 0 && !this.game.turns.current) this.game.turns.run('drawing', () => drawn.forEach(again));
  }

  /** The calls of the frame that the world is at, if the game's loop no longer makes them. */
  private get stranded(): SystemCall[] {
    const calls = this.frames.calls?.made.filter(({ system, root }) => !system.draws && root.isSteady) ?? [];
    // One callback may come and go with the thing that it moves, while the game goes on.
    return calls.every(({ root }) => this.isGone(root)) ? calls : [];
  }

  private isGone(root: Role): boolean {
    return root.lastSeen !== undefined && !(this.game.loop.willCall(root.lastSeen.source, root) ?? !root.isOverdue);
  }

  private recorded(from: number): SystemCall[] {
    const { calls, entries } = this.frames;
    return calls?.made.slice(from).filter(({ system }) => entries.get(system)?.isOn) ?? [];
  }

  /** Runs the rest of the frame that the world is in, or else its latest again, without the code between the systems. */
  private runRecorded(): void {
    const { frames, begun = 0 } = this;
    const [rest, { newest }] = [this.recorded(begun), frames];
    const isStranded = this.stranded.length > 0;
    this.game.turns.run('extra', () => {
      if (!frames.open(frames.calls?.made.slice(0, begun) ?? [])) return;
      this.begun = undefined;
      if (isStranded) frames.newest = newest;
      rest.forEach(again);
    });
  }

  /** Steps a loop that something else drives, by making its latest call again. */
  private async callLoop(source: Source, call: Call): Promise<void> {
    const { turns, clock } = this.game;
    clock.runFrom(Math.max(clock.engineTime, source.due));
    const turn = turns.begin('live', source);
    try {
      again(call);
    } finally {
      await turns.settle(turn);
    }
  }
}
