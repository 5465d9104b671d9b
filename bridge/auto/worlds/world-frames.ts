import type { ScheduleListener } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import type { ScheduleHost } from '../../adapters/polled/own-loop.js';
import { inCallOrder, sharedCalls } from '../../adapters/wrapped/calls.js';
import type { Use } from '../libraries/host.js';
import type { Turn } from '../loop/turn.js';
import type { FoundSystem } from '../systems/found-system.js';
import type { FramedWorld, SystemCall } from '../systems/system-runs.js';
import type { GameParts } from './driven-world.js';
import { FramePace } from './frame-pace.js';

/** The calls of one frame, in order. It is one object from the frame's start to its end. */
export interface FrameCalls {
  made: SystemCall[];
}

/** How many frames are followed even if nothing listens, so that the first viewer finds the systems listed. */
const FRAMES_TO_LEARN = 10;

const isEnabled = ({ isOn }: ScheduledSystem) => isOn;

/** Makes frames of the turns that use a world of another library, and reports them and their systems to the agent. */
export class WorldFrames implements FramedWorld {
  readonly world: object;
  readonly pace = new FramePace();
  readonly entries = new Map<FoundSystem, ScheduledSystem>();
  /** The calls of the latest frame, or of the one that the world has been rewound to. */
  calls: FrameCalls | undefined;
  /** The calls of the frame that ran last. */
  newest: FrameCalls | undefined;
  /** Goes up whenever the world is paused, also if it was paused already. */
  pauses = 0;
  isOpen = false;
  private readonly host: ScheduleHost;
  private readonly game: GameParts;
  private before: FrameCalls | undefined;
  /** How many listeners the schedule has without the agent's. */
  private readonly ownListeners: number;
  /** Whether the last turn was not followed, and used the world without any known system. */
  private isPuzzled = false;
  private isDrawing = false;
  /** Whether the open frame has used the world. One that was only expected to may not. */
  private isUsed = false;
  /** The system that is running, and whether the agent has been told. */
  private running: { system: FoundSystem; entry: ScheduledSystem; isReported: boolean } | undefined;

  constructor(world: object, host: ScheduleHost, game: GameParts) {
    this.world = world;
    this.host = host;
    this.ownListeners = host.schedule.listeners.entries.length;
    this.game = game;
  }

  /** Whether the next turn need not be followed: nothing listens, and its systems are known and all switched on. */
  get isUnwatched(): boolean {
    const { listeners, systems } = this.host.schedule;
    return (
      listeners.entries.length <= this.ownListeners &&
      this.pace.frames >= FRAMES_TO_LEARN &&
      !this.isPuzzled &&
      systems.every(isEnabled)
    );
  }

  admits(system: FoundSystem): boolean {
    let entry = this.entries.get(system);
    if (entry === undefined) {
      entry = this.host.add(system.name, {
        get always() {
          return system.draws;
        },
      });
      this.entries.set(system, entry);
    }
    return entry.isOn;
  }

  unlist(system: FoundSystem): void {
    this.entries.get(system)?.remove();
    this.entries.delete(system);
  }

  turnEntered(turn: Turn): void {
    if (turn.kind === 'live' && this.pace.expects(turn)) this.open([]);
    if (turn.kind !== 'drawing' || this.isDrawing) return;
    this.isDrawing = true;
    this.tell((listener) => listener.drawingBegan?.());
  }

  beginFrame(): void {
    this.isUsed = true;
    if (!this.isOpen && this.game.turns.current?.kind === 'live') this.open([]);
  }

  /** Code that only looks at the world, as at game over, makes no frame of a world that has systems to change it. */
  usedInline(use: Use): void {
    if (this.game.turns.current?.isUnwatched) this.isUsed = true;
    if (this.isUsed) return;
    if (use === 'write' || this.onlyDraws) this.beginFrame();
  }

  /** Begins a frame, or goes on with one in which `made` have run. Returns false if a breakpoint has paused the world first. */
  open(made: SystemCall[]): boolean {
    const { pauses, game } = this;
    const turn = game.turns.current as Turn;
    game.router.asOwn(() => game.tracker.frameBegan());
    this.tell((listener) => listener.advancing?.());
    if (this.pauses !== pauses) {
      game.turns.giveUp();
      return false;
    }
    [this.before, this.calls] = [this.calls, { made }];
    this.newest = this.calls;
    this.isOpen = true;
    turn.isFrame = true;
    return true;
  }

  skipped(call: SystemCall): void {
    if (this.isOpen) this.calls?.made.push(call);
  }

  systemBegan(call: SystemCall): void {
    const { host, game } = this;
    const { system } = call;
    const entry = this.entries.get(system) as ScheduledSystem;
    const isReported = this.isOpen || game.turns.current?.kind === 'extra';
    this.running = { system, entry, isReported };
    game.router.asOwn(() => {
      if (isReported) {
        this.reportCode();
        for (const { value } of host.schedule.listeners.entries) value.systemDue?.(entry);
        for (const { value } of host.schedule.listeners.entries) value.systemStarted?.(entry);
      }
      this.skipped(call);
      host.schedule.running = entry;
      host.beforeSystem();
    });
  }

  systemFailed(error: unknown): boolean {
    const { running, host } = this;
    return running !== undefined && this.game.router.asOwn(() => host.schedule.isHandled(running.entry, error));
  }

  systemEnded(): void {
    const { running, host, game } = this;
    if (running === undefined) return;
    this.running = undefined;
    game.router.asOwn(() => {
      host.afterCode(running.entry);
      host.schedule.running = undefined;
      if (!running.isReported) return;
      game.tracker.writer = running.system;
      for (const { value } of host.schedule.listeners.entries) value.systemEnded?.(running.entry);
      game.tracker.writer = undefined;
    });
  }

  turnEnded(turn: Turn): void {
    const { schedule } = this.host;
    const { calls, isUsed } = this;
    this.isUsed = false;
    this.isPuzzled = turn.isUnwatched && isUsed && !turn.hasSystem;
    if (turn.isUnwatched && isUsed && (turn.hasSystem || this.onlyDraws)) {
      this.pace.frameRan(turn.source, this.game.clock.engineTime);
      turn.source.lastFrameAt = this.game.clock.engineTime;
      schedule.frame++;
    }
    if (this.isDrawing) this.tell((listener) => listener.drawingEnded?.());
    this.isDrawing = false;
    if (!this.isOpen || calls === undefined) return;
    this.game.router.asOwn(() => this.reportCode());
    this.isOpen = false;
    // A frame in which no system was called, as the first after game over, says less than the one before.
    if (calls.made.length === 0 || !(isUsed || turn.kind === 'extra')) calls.made = this.before?.made ?? calls.made;
    calls.made = sharedCalls(calls.made, this.before?.made);
    const entries = calls.made.flatMap(({ system }) => this.entries.get(system) ?? []);
    schedule.systems = inCallOrder(schedule.systems, entries);
    if (turn.kind === 'live' && isUsed) this.pace.frameRan(turn.source, this.game.clock.engineTime);
    schedule.frame++;
    this.tell((listener) => listener.frameEnded?.());
  }

  private get onlyDraws(): boolean {
    return [...this.entries.keys()].every(({ draws }) => draws);
  }

  /** Says that code outside any system may have run. */
  private reportCode(): void {
    const { host, game } = this;
    host.afterCode(undefined);
    game.tracker.writer = 'frame';
    for (const { value } of host.schedule.listeners.entries) value.codeRan?.(undefined);
    game.tracker.writer = undefined;
  }

  private tell(call: (listener: ScheduleListener) => void): void {
    this.game.router.asOwn(() => {
      for (const { value } of this.host.schedule.listeners.entries) call(value);
    });
  }
}
