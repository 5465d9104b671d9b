import type { GameFunction } from '../code/game-function.js';
import type { Source } from '../loop/turn.js';
import { type CallNode, dispatches, looksLikeDispatcher } from './call-tree.js';
import type { FoundSystem } from './found-system.js';

/** How many of a new function's calls are followed before its part is settled. */
const FIRST_CHECKS = 3;

/** How many calls that do nothing with a world are not counted among those. */
const MOST_IDLE_CALLS = 120;

/** A function that the engine calls less often than once in so many turns is no part of its loop. */
const MOST_TURNS_APART = 8;

/** The methods in which an engine's scene is set up. The engine calls them from inside a frame. */
const SETS_UP = /^(init|preload|create|start|setup|on(Initialize|Activate|Load))$/;

/** The name of a function that answers a question. */
const ASKS = /^(get|is|has|find|count|can|should|read|to)([A-Z]|$)/;

/**
 * - A `dispatcher` runs systems. Its own code is written outside any.
 * - A `system` is listed, once it uses a world or changes the game's state.
 * - An `inline` function is part of whichever dispatcher calls it.
 * - Nothing that a `setup` function calls is a system.
 */
export type Part = 'dispatcher' | 'system' | 'inline' | 'setup';

/** The part that one of the game's functions plays in a frame. It starts as a guess from its source. */
export class Role {
  readonly fn: GameFunction;
  part: Part;
  /** How many more of its calls are followed. */
  checks = FIRST_CHECKS;
  /** One for each closure or object that it runs as. */
  readonly systems: FoundSystem[] = [];
  /** Its arguments when the engine last called it in a live turn. */
  lastArgs: readonly unknown[] | undefined;
  /** Where the engine last called it. */
  lastSeen: { readonly source: Source; readonly turns: number; readonly drawingTurns: number } | undefined;
  /** Whether the engine has called it in turn after turn, unlike the handler of an event. */
  isSteady = false;
  private streak = 0;
  /** The most turns from one of its calls to the next. An engine with a limit on its frame rate leaves some out. */
  private longestGap = 1;
  private idleCalls = 0;
  private perhaps = 0;

  constructor(fn: GameFunction, isRoot: boolean) {
    this.fn = fn;
    const { name, owner } = fn.facts;
    const isSetup = isRoot && owner !== undefined && SETS_UP.test(name);
    // `const move = (world) => integrate(world, 1)` is a system, unless nothing but the engine calls it.
    const onlyForwards = fn.facts.onlyForwards && !isRoot && !fn.facts.callsEach;
    this.part = isSetup ? 'setup' : looksLikeDispatcher(fn) && !onlyForwards ? 'dispatcher' : 'system';
  }

  get makesFrames(): boolean {
    return this.systems.some(({ worlds, draws }) => worlds.length > 0 && !draws);
  }

  /** Whether the engine has gone on for some turns without calling it. */
  get isOverdue(): boolean {
    const { lastSeen, longestGap } = this;
    // An engine that leaves out turns finds in a pause that none is due.
    return lastSeen !== undefined && this.turnsSince(lastSeen.source, longestGap === 1) > 2 * longestGap;
  }

  /** The engine calls it. Returns whether that is the first time in this turn. */
  calledBy(source: Source): boolean {
    if (this.turnsSince(source, true) === 0) return false;
    const gap = this.turnsSince(source, false);
    this.streak = gap <= MOST_TURNS_APART ? this.streak + 1 : 1;
    if (gap <= MOST_TURNS_APART) this.longestGap = Math.max(this.longestGap, gap);
    this.isSteady ||= this.streak >= 10;
    this.lastSeen = { source, turns: source.turns, drawingTurns: source.drawingTurns };
    return true;
  }

  /** Learns from a call that was followed. `isAlone` says that its caller runs no other systems. */
  judge(node: CallNode, isAlone: boolean, isAsync: boolean): void {
    const verdict = dispatches(node);
    const usesWorld = node.some((each) => each.usesWorld);
    const { name, onlyForwards } = node.fn.facts;
    if (verdict === 'perhaps' && isAlone) this.perhaps += onlyForwards ? FIRST_CHECKS : 1;
    if (verdict === true || this.perhaps >= FIRST_CHECKS) this.settle('dispatcher');
    else if (this.part === 'dispatcher') {
      // It may be waiting in a menu, or its systems may come after an `await`.
      if (isAsync) this.settle('dispatcher');
      else if (usesWorld && !(verdict === 'perhaps' && isAlone)) this.part = 'system';
      else if (!usesWorld && (node.fn.facts.callsEach || !node.some(changesState))) return;
      else if (!usesWorld) this.part = 'system';
    } else if (node.isHelper && (ASKS.test(name) || !(usesWorld || this.systems.some(({ isListed }) => isListed))))
      this.settle('inline');
    // A fixed step may not have been due.
    const isIdle = !usesWorld && node.fn.facts.steps > 0 && this.idleCalls++ < MOST_IDLE_CALLS;
    if (!isIdle) this.checks = Math.max(0, this.checks - 1);
  }

  private turnsSince(source: Source, withDrawing: boolean): number {
    const { lastSeen } = this;
    if (lastSeen?.source !== source) return Infinity;
    return source.turns - lastSeen.turns - (withDrawing ? 0 : source.drawingTurns - lastSeen.drawingTurns);
  }

  settle(part: Part): void {
    this.part = part;
    this.checks = 0;
  }
}

const changesState = ({ fn }: CallNode) => fn.facts.accumulates && !fn.facts.isLoop;

/** The roles of a game's functions. They outlast a new run of a file. */
export class Roles {
  private readonly byId = new Map<string, Role>();
  private readonly byFunction = new WeakMap<GameFunction, Role>();

  known(fn: GameFunction): Role | undefined {
    return this.byFunction.get(fn.original);
  }

  of(fn: GameFunction, isRoot: boolean): Role {
    const known = this.known(fn);
    if (known) return known;
    const role = this.byId.get(fn.original.id) ?? new Role(fn, isRoot);
    this.byId.set(fn.original.id, role);
    this.byFunction.set(fn.original, role);
    return role;
  }

  get all(): Role[] {
    return [...this.byId.values()];
  }
}
