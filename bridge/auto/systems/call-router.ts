import { isObject } from '../../protocol/value-shape.js';
import type { Call, GameFunction } from '../code/game-function.js';
import type { Counters } from '../code/game-module.js';
import type { GameScope } from '../code/game-scope.js';
import type { Use } from '../libraries/host.js';
import { NEXT_TO_NO_TIME, type Turn } from '../loop/turn.js';
import { nextStamp, type Turns } from '../loop/turns.js';
import type { GameClock } from '../time/clock.js';
import { CallNode } from './call-tree.js';
import type { FoundSystem } from './found-system.js';
import type { OutsideCalls } from './outside-calls.js';
import { type Role, Roles } from './roles.js';
import { type KnownValues, systemFor } from './system-finder.js';
import type { SystemRuns } from './system-runs.js';

/**
 * A function that one call of a dispatcher calls more often than this is a helper for each entity. A dispatcher with no
 * loop over data may be catching up on fixed steps, and gets the larger limit.
 */
const MOST_CALLS = { inLoopOverData: 8, otherwise: 64 };

/** What the router tells of the game's variables. */
export interface Reach {
  /** How many frames have begun. */
  readonly frames: number;
  /** A function's body is about to run, as a part of this system or of none. */
  ran(fn: GameFunction, scope: GameScope | undefined, system: FoundSystem | undefined, isDispatcher: boolean): void;
  /** A system or a dispatcher has these arguments and this `this`. */
  given(call: Call, system: FoundSystem | undefined): void;
}

interface Parts {
  readonly counters: Counters;
  readonly clock: GameClock;
  readonly turns: Turns;
  readonly runs: SystemRuns;
  readonly outside: OutsideCalls;
  readonly reach: Reach;
  readonly known: KnownValues;
}

/** A dispatcher that is running. */
interface Dispatching {
  readonly call: Call;
  readonly role: Role;
  readonly caller: Dispatching | undefined;
  /** How often it has called each system. */
  readonly calls: Map<FoundSystem, number>;
}

/** Follows the game's calls through a turn, and has those that are systems run as systems. */
export class CallRouter {
  readonly roles = new Roles();
  /** The game's loop function that is running, if one is. */
  asker: object | undefined;
  /** Hears of each function that runs, until it returns true. */
  onNextRun: ((fn: GameFunction) => boolean) | undefined;
  private readonly parts: Parts;
  /** Whose code is running, if it is not a dispatcher's or the engine's. */
  private inside: 'system' | 'scheduled' | 'setup' | 'tickscope' | undefined;
  private readonly scheduledFrom: CallRouter['inside'][] = [];
  private dispatching: Dispatching | undefined;
  /** Where the running call is noted, while calls are followed. */
  private node: CallNode | undefined;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** Whether Tickscope's own code is running. */
  get isOwn(): boolean {
    return this.inside === 'tickscope';
  }

  /** Runs Tickscope's own code from inside the game's: on the real clock, and without following any call. */
  asOwn<T>(work: () => T): T {
    const { clock, counters } = this.parts;
    const [{ inside }, { reader }] = [this, clock];
    this.inside = 'tickscope';
    clock.reader = 'real';
    try {
      return work();
    } finally {
      this.inside = inside;
      clock.reader = reader;
      nextStamp(counters);
    }
  }

  /** Whether any of the game's functions that it follows is running. */
  get isBusy(): boolean {
    return this.inside !== undefined || this.dispatching !== undefined;
  }

  /** The scheduler of Tickscope's runtime begins one of its systems. Whichever function led to that is no system itself. */
  enterScheduled(): void {
    const { system } = this.parts.runs;
    const role = system && this.roles.of(system.fn, false);
    if (role?.part === 'system') this.change(role, () => role.settle('dispatcher'));
    this.scheduledFrom.push(this.inside);
    if (this.inside !== 'tickscope') this.inside = 'scheduled';
    nextStamp(this.parts.counters);
  }

  leaveScheduled(): void {
    this.inside = this.scheduledFrom.pop();
    this.onNextRun = undefined;
    nextStamp(this.parts.counters);
  }

  wants(fn: GameFunction): boolean {
    if (this.inside !== undefined) return this.inside === 'system' && this.node?.follows(fn) === true;
    const turn = this.parts.turns.current;
    if (turn?.isUnwatched) return false;
    if (turn === undefined || turn.kind === 'aside')
      return this.node ? this.node.follows(fn) : this.parts.outside.wants(fn);
    // React's effects and refs run in the promises that follow a frame.
    if (turn.isSettling && !this.dispatching && fn.facts.isInComponent && !this.roles.known(fn)) return false;
    return this.roles.known(fn)?.part !== 'inline';
  }

  runs(fn: GameFunction, scope: GameScope | undefined): void {
    const { turns, runs, reach } = this.parts;
    if (this.isOwn) return;
    if (turns.current?.isUnwatched) {
      fn.original.hasRun.inTurn = true;
      turns.current.hasSystem ||= this.roles.known(fn)?.makesFrames === true;
      return;
    }
    if (this.inside === undefined) this.enter();
    if (this.onNextRun?.(fn)) this.onNextRun = undefined;
    const { hasRun } = fn.original;
    if (this.inside === 'setup') hasRun.atSetUp = true;
    else if (this.inside === 'scheduled' || (turns.current && turns.current.kind !== 'aside')) hasRun.inTurn = true;
    // A game may run its first frame itself, and then go on setting up.
    else hasRun[reach.frames > 1 ? 'inHandler' : 'atSetUp'] = true;
    const { system } = runs;
    // A system that has new helpers may turn out to be a dispatcher that was waiting in a menu.
    if (system?.includes(fn)) this.roles.of(system.fn, false).checks ||= 1;
    if (this.inside !== 'setup') reach.ran(fn, scope, system, this.dispatching?.call.fn === fn);
  }

  worldUsed(world: object, use: Use): void {
    const { node } = this;
    if (this.isOwn) return;
    if (node) [node.usesWorld, node.queries] = [true, node.queries || use === 'query'];
    if (this.inside === 'setup') return;
    if (this.inside === undefined && !this.parts.turns.current?.isUnwatched) this.enter();
    this.parts.runs.worldUsed(world, use);
  }

  call(call: Call): unknown {
    const { fn } = call;
    const turn = this.parts.turns.current;
    if (!this.wants(fn)) return fn.module.invoke(call);
    if (this.inside === undefined && turn !== undefined && turn.kind !== 'aside') return this.inTurn(call, turn);
    if (this.node) return this.followed(call, this.node.child(fn));
    return this.parts.outside.call(call, {
      follow: (node) => this.followed(call, node),
      run: () => this.call(call),
      dispatches: () => this.roles.of(fn, true).settle('dispatcher'),
    });
  }

  /** Code of the game's that is no system's is about to run. */
  private enter(): void {
    this.parts.runs.endLingering();
    this.parts.turns.enter();
  }

  private inTurn(given: Call, turn: Turn): unknown {
    const { fn } = given;
    const { turns, runs, counters, known } = this.parts;
    const caller = this.dispatching;
    const role = this.roles.of(fn, caller === undefined);
    if (role.part === 'setup') return this.setUp(given);
    turns.enter();
    const call = caller ? given : this.fromEngine(given, role, turn);
    const isFollowed = role.checks > 0 && turn.kind === 'live';
    const node = this.node?.child(fn) ?? (isFollowed ? new CallNode(fn) : undefined);
    let result: unknown;
    if (role.part === 'dispatcher') result = this.dispatch({ call, role, caller, calls: new Map() }, node);
    else {
      const system = systemFor(role, call, caller?.call, counters.turn, known);
      system.isForEach ||= caller === undefined && system.calls > 2 && turn.kind !== 'extra';
      result = runs.run(system, call, this.rootOf(caller) ?? role, () => this.asSystem(call, system, node));
      if (this.isCalledTooOften(system, caller)) this.change(role, () => role.settle('inline'));
    }
    if (isFollowed && node && node.calls > 0 && role.checks > 0) this.judge(role, node, caller, result);
    return result;
  }

  private isCalledTooOften(system: FoundSystem, caller: Dispatching | undefined): boolean {
    if (caller === undefined) return system.runs > MOST_CALLS.otherwise;
    const calls = (caller.calls.get(system) ?? 0) + 1;
    caller.calls.set(system, calls);
    return (
      calls > (caller.call.fn.facts.iterates && !system.hasQueried ? MOST_CALLS.inLoopOverData : MOST_CALLS.otherwise)
    );
  }

  private rootOf(dispatching: Dispatching | undefined): Role | undefined {
    return dispatching && (this.rootOf(dispatching.caller) ?? dispatching.role);
  }

  /** An engine finds that no time passes in a pause. What it calls gets the last frame's `dt`, so that a camera can move. */
  private fromEngine(call: Call, role: Role, turn: Turn): Call {
    const { clock, turns } = this.parts;
    const { args } = call;
    if (turn.source.gap > 0 && role.calledBy(turn.source)) turns.phaser.notice(call.self);
    if (turn.kind === 'live') role.lastArgs = args;
    if (!clock.isStopped && clock.rewound === 0) return call;
    const { spins, mentionsCamera } = call.fn.facts;
    const isOnlyNumber = args.filter((arg) => typeof arg === 'number').length === 1;
    const renewed = (arg: unknown, i: number) => {
      // An engine that passes a `dt` too has timers of its own, which the timestamp must not fall behind.
      if (arg === turn.stamp && arg !== undefined)
        return isOnlyNumber ? (arg as number) + clock.rewound + clock.ahead : arg;
      const isNoTime = turn.kind === 'drawing' && typeof arg === 'number' && Math.abs(arg) <= 2 * NEXT_TO_NO_TIME;
      // What spins by its `dt` has to stand still.
      return isNoTime && !(spins && !mentionsCamera) ? (role.lastArgs?.[i] ?? arg) : arg;
    };
    return { ...call, args: args.map(renewed) };
  }

  private dispatch(dispatching: Dispatching, node: CallNode | undefined): unknown {
    const { call, role, caller } = dispatching;
    const { asker } = this;
    this.enter();
    this.dispatching = dispatching;
    if (call.fn.facts.isLoop) this.asker = role;
    this.parts.reach.given(call, undefined);
    try {
      return this.followed(call, node);
    } finally {
      this.dispatching = caller;
      this.asker = asker;
    }
  }

  private asSystem(call: Call, system: FoundSystem, node: CallNode | undefined): unknown {
    this.inside = 'system';
    this.parts.reach.given(call, system);
    try {
      return this.followed(call, node);
    } finally {
      this.inside = undefined;
    }
  }

  /** Tells of the variables that the dispatchers' own code goes on to use, after a system has been recorded. */
  resumeDispatchers(): void {
    for (let each = this.dispatching; each; each = each.caller)
      this.parts.reach.ran(each.call.fn, each.call.scope, undefined, true);
  }

  private setUp(call: Call): unknown {
    return this.parts.runs.keeping(() => {
      this.inside = 'setup';
      try {
        return this.followed(call, undefined);
      } finally {
        this.inside = undefined;
      }
    });
  }

  /** Runs a call, and notes what it does in `node`. */
  private followed(call: Call, node: CallNode | undefined): unknown {
    const { counters, known } = this.parts;
    const outer = this.node;
    this.node = node;
    nextStamp(counters);
    try {
      if (node === undefined) return call.fn.module.invoke(call);
      node.calls++;
      const result = call.fn.module.invoke(call);
      const isAnswer = result !== undefined && !call.args.includes(result) && !(result instanceof Promise);
      const isGivenCode = call.args.some((arg) => typeof arg === 'function' && !known.owns(arg));
      node.isHelper ||=
        (isAnswer && !(isObject(result) && this.parts.runs.isWorld(result))) ||
        (isGivenCode && node.children.size === 0);
      return result;
    } finally {
      this.node = outer;
      nextStamp(counters);
    }
  }

  private judge(role: Role, node: CallNode, caller: Dispatching | undefined, result: unknown): void {
    const isAlone =
      !caller || (caller.call.fn.facts.steps <= 1 && !caller.call.fn.facts.callsEach) || caller.call.fn.facts.isLoop;
    const { part } = role;
    this.change(role, () =>
      role.judge(node, isAlone && (!caller || caller.call.fn.facts.steps <= 2), result instanceof Promise),
    );
    // What it called were taken for systems, and are its helpers.
    if (part === 'dispatcher' && role.part === 'system')
      for (const child of node.children.keys()) this.parts.runs.unlist(this.roles.known(child)?.systems ?? []);
  }

  private change(role: Role, change: () => void): void {
    change();
    if (role.part !== 'system') this.parts.runs.unlist(role.systems.splice(0));
  }
}
