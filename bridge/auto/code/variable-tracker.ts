import { isObject } from '../../protocol/value-shape.js';
import type { Turns } from '../loop/turns.js';
import { GameVariables } from '../state/game-variables.js';
import type { Variable } from '../state/variable.js';
import type { FoundSystem } from '../systems/found-system.js';
import type { Call, GameFunction } from './game-function.js';
import type { Counters } from './game-module.js';
import type { GameScope } from './game-scope.js';
import type { FoundVariable, VariableFinder } from './variable-finder.js';

/** A closure's variable is dropped once others of its family have been in use for so many turns without it. */
const STALE_TURNS = 240;

/** How many variables may come from one place in the source, as from a closure for each entity. */
const MOST_IN_FAMILY = 200;

const HOLDS_INPUT = /key|input|press|held|down|button|mouse|pointer|touch|control|joystick|gamepad/i;

interface Tracked {
  lastTurn: number;
  isAdded: boolean;
  /** The systems that use it. Undefined stands for code outside any. */
  readonly users: Set<FoundSystem | undefined>;
  isChangedByFrames: boolean;
  /** In a game with several worlds: those in whose frames it is used. */
  worlds?: WeakSet<object>;
}

/** Decides which of the game's variables are its state: those that its frames use. */
export class VariableTracker {
  readonly variables = new GameVariables();
  /** The places in the source that have made more variables than are recorded. */
  readonly overflowing = new Set<FoundVariable>();
  /** Whose code has run since the last snapshot: a system's, other code of a frame, or none of a frame's. */
  writer: FoundSystem | 'frame' | undefined;
  /** How many frames have begun. */
  frames = 0;
  private readonly finder: VariableFinder;
  private readonly counters: Counters;
  private readonly turns: Turns;
  private readonly ignored: ReadonlySet<string>;
  private readonly tracked = new Map<FoundVariable, Tracked>();
  private readonly familySizes = new Map<object, number>();
  /** Reached in this turn, before it was known to be a frame. */
  private waiting: FoundVariable[] = [];
  private readonly loopScopes = new Set<GameScope>();
  /** The world that is being rewound. */
  private rewound: object | undefined;
  private isInFrame = false;
  private assignedAdded = 0;
  private isReviewDue = false;
  private reviewedAt = 0;

  constructor(finder: VariableFinder, counters: Counters, turns: Turns, ignored: readonly string[]) {
    this.finder = finder;
    this.counters = counters;
    this.turns = turns;
    this.ignored = new Set(ignored);
    this.variables.onChange = (variable) => this.changed(variable);
    this.variables.keepsPresent = (variable) => {
      const tracked = this.tracked.get(variable as FoundVariable);
      const isOthers = this.rewound !== undefined && tracked?.worlds?.has(this.rewound) === false;
      return isOthers || (HOLDS_INPUT.test(variable.name) && tracked?.isChangedByFrames === false);
    };
  }

  ran(fn: GameFunction, scope: GameScope | undefined, system: FoundSystem | undefined, isDispatcher: boolean): void {
    const isInLoop = this.isInFrame || this.turns.current !== undefined;
    for (const [variable, isPassed] of this.finder.namedBy(fn, scope, this.counters.turn)) {
      // What a dispatcher only passes on is reached by the system that gets it.
      const isUsed = !(isDispatcher && isPassed);
      const tracked = isInLoop ? this.track(variable) : undefined;
      if (tracked && isUsed) this.use(tracked, system);
      if (isUsed) this.variables.reach(variable);
    }
  }

  given({ self, args }: Call, system: FoundSystem | undefined): void {
    for (const value of [self, ...args]) {
      if (!isObject(value)) continue;
      const isNew = value === self && !this.finder.holding(value) && !this.variables.holds(value);
      const variable = isNew && !system?.isForEach ? this.finder.ofInstance(value) : this.finder.holding(value);
      const tracked = variable && this.track(variable);
      if (tracked) this.use(tracked, system);
      this.variables.reachValue(value);
    }
  }

  /** The variables of an async function that is a loop. Its code goes on after an `await` without saying so. */
  loopScope(scope: GameScope): void {
    for (const other of this.loopScopes) if (other.facts === scope.facts) this.loopScopes.delete(other);
    this.loopScopes.add(scope);
  }

  /** A frame, or the drawing of a paused one, is about to be recorded. */
  frameBegan(): void {
    const { assigned } = this.finder;
    this.isInFrame = true;
    this.frames++;
    for (const variable of this.finder.replaced.splice(0)) this.drop(variable);
    for (const variable of this.waiting.splice(0)) this.track(variable);
    // A score is shown before the first point. An object waits until a frame uses it, since it may be a whole renderer.
    for (const variable of assigned.slice(this.assignedAdded)) if (isPrimitive(variable)) this.track(variable);
    this.assignedAdded = assigned.length;
    for (const store of this.finder.newStores()) this.track(store);
    for (const scope of this.loopScopes) {
      for (const variable of this.finder.allOf(scope)) {
        const tracked = this.track(variable);
        if (tracked) this.use(tracked, undefined);
        this.variables.reach(variable);
      }
    }
  }

  turnEnded(): void {
    const { turn } = this.counters;
    this.isInFrame = false;
    this.waiting = [];
    if (!this.isReviewDue && turn - this.reviewedAt < STALE_TURNS / 2) return;
    this.reviewedAt = turn;
    this.review(STALE_TURNS);
  }

  /** Says which of several worlds a turn has used. */
  usedWith(worlds: readonly object[], turn: number): void {
    for (const tracked of this.tracked.values()) {
      if (tracked.lastTurn !== turn || tracked.users.size === 0) continue;
      tracked.worlds ??= new WeakSet();
      for (const world of worlds) tracked.worlds.add(world);
    }
  }

  /** Runs the rewind of one world, which leaves alone the variables that only other worlds' frames use. */
  rewinding(world: object, rewind: () => void): void {
    this.rewound = world;
    try {
      rewind();
    } finally {
      this.rewound = undefined;
    }
  }

  /** The resources that a system's code names or is passed. */
  namesUsedBy(system: FoundSystem): string[] {
    const { variables } = this;
    const isShown = (variable: Variable) => !variables.followsWorld(variable) && variables.sortOf(variable) === 'data';
    return [...this.tracked].flatMap(([variable, { users, isAdded, isChangedByFrames }]) =>
      isAdded && users.has(system) && isShown(variable) && (isChangedByFrames || /[a-z]/.test(variable.name))
        ? variables.nameOf(variable)
        : [],
    );
  }

  /** A system's new code no longer names these variables. */
  forget(system: FoundSystem, names: ReadonlySet<string>): void {
    for (const [{ name }, { users }] of this.tracked) if (names.has(name)) users.delete(system);
  }

  /** A world has taken another's place, so the closures that the game no longer calls are those of the old one. */
  dropClosures(): void {
    for (const [variable, { lastTurn }] of this.tracked)
      if (variable.family && lastTurn !== this.counters.turn) this.drop(variable);
  }

  /** Works out again which variables only the systems that draw use. */
  review(staleTurns = Infinity): void {
    this.isReviewDue = false;
    for (const [variable, { users, lastTurn, isAdded }] of this.tracked) {
      if (variable.family && (variable.family.lastTurn - lastTurn > staleTurns || !isAdded)) this.drop(variable);
      else if (isAdded) this.variables.setFollowsWorld(variable, this.onlyDrawsWith(variable, [...users]));
    }
  }

  private onlyDrawsWith(variable: Variable, users: readonly (FoundSystem | undefined)[]): boolean {
    if (users.length === 0 || !users.every((user) => user?.draws)) return false;
    return users.every((user) => user?.keepsOwnData) || this.variables.sortOf(variable) !== 'data';
  }

  private drop(variable: FoundVariable): void {
    const { family } = variable;
    if (this.tracked.delete(variable) && family) this.familySizes.set(family, (this.familySizes.get(family) ?? 1) - 1);
    this.variables.remove(variable);
  }

  private use({ users }: Tracked, system: FoundSystem | undefined): void {
    this.isReviewDue ||= !users.has(system);
    users.add(system);
  }

  private track(variable: FoundVariable): Tracked | undefined {
    const tracked = this.tracked.get(variable) ?? this.begin(variable);
    if (tracked === undefined) return undefined;
    tracked.lastTurn = this.counters.turn;
    if (variable.family) variable.family.lastTurn = tracked.lastTurn;
    if (tracked.isAdded) return tracked;
    tracked.isAdded = this.isInFrame;
    if (this.isInFrame) this.variables.add(variable);
    else this.waiting.push(variable);
    return tracked;
  }

  private begin(variable: FoundVariable): Tracked | undefined {
    const { family, name } = variable;
    if (this.ignored.has(name)) return undefined;
    const size = family ? (this.familySizes.get(family) ?? 0) : 0;
    if (size >= MOST_IN_FAMILY) {
      if (![...this.overflowing].some((other) => other.family === family)) this.overflowing.add(variable);
      return undefined;
    }
    if (family) this.familySizes.set(family, size + 1);
    const tracked = {
      lastTurn: 0,
      isAdded: false,
      users: new Set<FoundSystem | undefined>(),
      isChangedByFrames: false,
    };
    this.tracked.set(variable, tracked);
    return tracked;
  }

  private changed(variable: Variable): void {
    const { writer } = this;
    const tracked = this.tracked.get(variable as FoundVariable);
    if (writer === undefined || tracked === undefined) return;
    tracked.isChangedByFrames = true;
    if (writer === 'frame' || writer.changesData || this.variables.sortOf(variable) !== 'data') return;
    writer.changesData = true;
    this.isReviewDue = true;
  }
}

function isPrimitive(variable: Variable): boolean {
  try {
    return ['number', 'string', 'boolean', 'bigint'].includes(typeof variable.get());
  } catch {
    return false;
  }
}
