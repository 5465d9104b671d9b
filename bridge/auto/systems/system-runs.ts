import type { Call } from '../code/game-function.js';
import type { Use } from '../libraries/host.js';
import type { Turn } from '../loop/turn.js';
import type { TurnListener, Turns } from '../loop/turns.js';
import type { FoundSystem } from './found-system.js';
import type { Role } from './roles.js';
import { type KnownValues, namedValues, propertiesOf } from './system-finder.js';

/** A call of a system, as history keeps it. */
export interface SystemCall extends Call {
  readonly system: FoundSystem;
  /** The function that the engine called, and that led to this call. */
  readonly root: Role;
}

/** A world whose frames are the turns of the game's loop. */
export interface FramedWorld {
  readonly world: object;
  /** Lists the system, if need be, and says whether a viewer has left it switched on. */
  admits(system: FoundSystem): boolean;
  unlist(system: FoundSystem): void;
  /** Begins a frame, unless one is under way or the turn cannot be one. */
  beginFrame(): void;
  /** Code that is no system's uses the world. */
  usedInline(use: Use): void;
  /** A system is passed over, since it is switched off. */
  skipped(call: SystemCall): void;
  systemBegan(call: SystemCall): void;
  /** Returns true if the exception is kept from the game. */
  systemFailed(error: unknown): boolean;
  systemEnded(): void;
}

/** What the runs need of the game's worlds. */
export interface RunHost extends KnownValues {
  /** The worlds that have frames of this kind. */
  readonly framed: readonly FramedWorld[];
  /** Attaches to a world that is used for the first time. */
  frameOf(world: object): FramedWorld | undefined;
  isWorld(value: object): boolean;
  /** How many worlds the game has made. */
  readonly worldsMade: number;
  /** The game's world, if it has just one. */
  onlyWorld(): object | undefined;
  /** Runs code whose changes must stay, also in a turn whose changes are taken back. */
  keeping<T>(work: () => T): T;
  /** A system has been recorded, and the code that called it goes on. */
  recorded(): void;
}

interface Running {
  readonly call: SystemCall;
  /** The worlds that have been told that it began. */
  readonly told: FramedWorld[];
  /** The worlds that it has used in this run. */
  readonly used: object[];
}

/** Runs or skips each system, and tells the worlds that it uses. */
export class SystemRuns implements TurnListener {
  private readonly turns: Turns;
  private readonly host: RunHost;
  private running: Running | undefined;
  /** Whether that system's call has returned, and the engine may be about to call it for the next entity. */
  private isLingering = false;

  constructor(turns: Turns, host: RunHost) {
    this.turns = turns;
    this.host = host;
  }

  get system(): FoundSystem | undefined {
    return this.running?.call.system;
  }

  isWorld(value: object): boolean {
    return this.host.isWorld(value);
  }

  keeping<T>(work: () => T): T {
    this.endLingering();
    return this.host.keeping(work);
  }

  unlist(systems: readonly FoundSystem[]): void {
    for (const system of systems) {
      system.isListed = false;
      for (const world of this.host.framed) world.unlist(system);
    }
  }

  run(system: FoundSystem, given: Call, root: Role, invoke: () => unknown): unknown {
    const { standIn } = system;
    const goesOn = this.isLingering && this.system === system;
    if (!goesOn) this.endLingering();
    if (!goesOn && !this.begin({ ...given, system, root })) return standIn.resultFor(given.args);
    this.isLingering = false;
    try {
      const result = invoke();
      // A promise is passed on as it is, so that whoever awaits it goes on no later.
      if (!(result instanceof Promise)) standIn.learn(result, given.args);
      else standIn.isAsync = true;
      return result;
    } catch (error) {
      if (!this.running?.told.map((world) => world.systemFailed(error)).includes(true)) throw error;
      return standIn.resultFor(given.args);
    } finally {
      this.isLingering = true;
      if (!system.isForEach) this.endLingering();
    }
  }

  worldUsed(world: object, use: Use): void {
    const { running } = this;
    const turn = this.turns.current;
    const framed = turn && turn.kind !== 'aside' ? this.host.frameOf(world) : undefined;
    if (framed === undefined) return;
    if (running === undefined) return void framed.usedInline(use);
    const { call, told, used } = running;
    const { system } = call;
    if (!used.includes(world)) used.push(world);
    system.isListed = true;
    system.hasQueried ||= use === 'query';
    framed.admits(system);
    if (!system.draws) framed.beginFrame();
    else framed.usedInline('read');
    if (told.includes(framed)) return;
    told.push(framed);
    framed.systemBegan(call);
  }

  endLingering(): void {
    const { running } = this;
    if (!this.isLingering || running === undefined) return;
    const { system } = running.call;
    if (running.used.length > 0) {
      system.servesSeveral ||= system.worlds.length > 0 && !system.worlds.includes(running.used[0]);
      system.worlds = running.used;
    }
    this.isLingering = false;
    try {
      for (const world of running.told) world.systemEnded();
    } finally {
      this.running = undefined;
    }
    if (running.told.length > 0) this.host.recorded();
  }

  turnEnded(): void {
    this.endLingering();
  }

  /** Returns false if the system is to be skipped. */
  private begin(call: SystemCall): boolean {
    const { system } = call;
    system.runs++;
    const worlds = this.worldsOf(call);
    const isOn = worlds.map((world) => world.admits(system)).every(Boolean);
    if (!system.draws) for (const world of worlds) if (system.worlds.includes(world.world)) world.beginFrame();
    const { kind } = this.turns.current as Turn;
    if (!isOn && kind !== 'extra') for (const world of worlds) world.skipped(call);
    if ((!isOn && kind !== 'extra') || (kind === 'drawing' && system.isListed && !system.draws)) return false;
    this.running = { call, told: worlds, used: [] };
    for (const world of worlds) world.systemBegan(call);
    return true;
  }

  /** The worlds that a call is expected to use. One that only changes the game's variables belongs to all. */
  private worldsOf(call: SystemCall): FramedWorld[] {
    const { host } = this;
    const { system } = call;
    const given = call.args.filter((arg): arg is object => Object(arg) === arg && host.isWorld(arg as object));
    if (given.length > 0) system.worlds = given;
    else if (system.guessedAt !== host.worldsMade || system.servesSeveral) this.guessWorlds(call);
    system.isListed ||=
      system.worlds.length > 0 ||
      (system.changesState && !system.draws && call.fn.facts.uses.length + call.args.length > 0);
    if (!system.isListed) return [];
    const known = system.worlds.flatMap((world) => host.frameOf(world) ?? []);
    return known.length > 0 ? known : [...host.framed];
  }

  /** A system may not call its library for a long time, as one that waits for a key. What it names gives it away. */
  private guessWorlds(call: SystemCall): void {
    const { host } = this;
    const { system } = call;
    system.guessedAt = host.worldsMade;
    const inside = [call.self, ...call.args].flatMap(propertiesOf);
    const values = [...call.args, ...[...namedValues(call), ...inside].map(([, value]) => value)];
    const worlds = values.filter((value): value is object => Object(value) === value && host.isWorld(value as object));
    const only = host.onlyWorld();
    system.worlds =
      worlds.length === 0 && only && values.some((value) => host.owns(value)) ? [only] : [...new Set(worlds)];
  }
}
