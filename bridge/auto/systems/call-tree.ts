// Tells the functions that merely run systems from the systems themselves, by what a call of them was seen to do.
import type { GameFunction } from '../code/game-function.js';

/** How deep below a function its calls are followed, and how many calls of each helper. */
const MOST_DEPTH = 4;
const MOST_CALLS = 3;

const NAMED_SYSTEM = /system$/i;

const isNamedSystem = ({ fn: { facts } }: CallNode) =>
  NAMED_SYSTEM.test(facts.name) || NAMED_SYSTEM.test(facts.owner ?? '');

/** What one function did in the calls that were followed. */
export class CallNode {
  readonly fn: GameFunction;
  readonly depth: number;
  readonly children = new Map<GameFunction, CallNode>();
  calls = 0;
  /** Whether its own code used a world, and whether it ran a query. */
  usesWorld = false;
  queries = false;
  /** Whether it gave its caller something, as a helper does, or was given a function to run. */
  isHelper = false;

  constructor(fn: GameFunction, depth = 0) {
    this.fn = fn;
    this.depth = depth;
  }

  follows(fn: GameFunction): boolean {
    return this.depth < MOST_DEPTH && (this.children.get(fn)?.calls ?? 0) < MOST_CALLS;
  }

  child(fn: GameFunction): CallNode {
    const child = this.children.get(fn) ?? new CallNode(fn, this.depth + 1);
    this.children.set(fn, child);
    return child;
  }

  /** Whether a test holds for it or for anything that it called. */
  some(test: (node: CallNode) => boolean): boolean {
    return test(this) || [...this.children.values()].some((child) => child.some(test));
  }

  /** The functions that it called which did a system's work. A helper that only spawns an entity does not. */
  get steps(): CallNode[] {
    const doesWork = (child: CallNode) =>
      child.some(({ queries }) => queries) || (isNamedSystem(child) && child.some(({ usesWorld }) => usesWorld));
    return [...this.children.values()].filter((child) => !child.isHelper && doesWork(child));
  }
}

/** Whether a function's source reads like that of a dispatcher. */
export function looksLikeDispatcher({ facts }: GameFunction): boolean {
  if (facts.isLoop || facts.callsEach || facts.onlyForwards) return true;
  return !NAMED_SYSTEM.test(facts.name) && facts.steps >= (facts.iterates ? 4 : 2);
}

/**
 * Whether a call shows a function to be a dispatcher. One system below it is `perhaps`: that may be a helper, or the
 * game's only system.
 */
export function dispatches(node: CallNode): boolean | 'perhaps' {
  const { facts } = node.fn;
  const { steps, queries } = node;
  if (facts.isLoop) return true;
  if (NAMED_SYSTEM.test(facts.name) && !facts.callsEach) return false;
  const isInTurn = !(queries || facts.iterates) || facts.steps >= 2 || facts.callsEach;
  if (steps.length >= 2 && (isInTurn || steps.every(isNamedSystem))) return true;
  if (isInTurn && [...node.children.values()].some((child) => dispatches(child) === true)) return true;
  // Those that ran no query may be waiting for a cooldown or a key.
  const called = [...node.children.values()].filter(({ isHelper }) => !isHelper);
  const onlyCalls = facts.steps >= 2 && called.length >= 2 && !node.usesWorld && !facts.iterates;
  if (steps.length === 0) return onlyCalls && node.some(({ usesWorld }) => usesWorld) && 'perhaps';
  if (facts.callsEach || facts.steps >= 4 || onlyCalls) return true;
  return (isInTurn || isNamedSystem(steps[0])) && 'perhaps';
}
