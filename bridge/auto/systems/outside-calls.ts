import type { Call, GameFunction } from '../code/game-function.js';
import { Source } from '../loop/turn.js';
import type { Turns } from '../loop/turns.js';
import { USUAL_FRAME_MS } from '../time/clock.js';
import { CallNode, dispatches, looksLikeDispatcher } from './call-tree.js';

/** A function is a loop's once it has run systems in so many calls. Fewer may be a game's start. */
const CALLS_OF_A_LOOP = 2;

/** It is given up on after so many calls in which it used a world and ran no systems. */
const MOST_MISSES = 5;

interface Candidate {
  hits: number;
  misses: number;
  readonly source: Source;
}

/** The ways in which the router can make the call. */
export interface Ways {
  follow(node: CallNode | undefined): unknown;
  /** As a part of the turn that is under way. */
  run(): unknown;
  dispatches(): void;
}

interface Loop {
  sync(): boolean;
  hasLoopBesides(): boolean;
  readonly display: Source;
}

/**
 * Finds a loop that Tickscope cannot hold back: one that a library's timer, a message or a plain `for` drives. Each
 * call of its function is then a turn, and is skipped while the game is paused.
 */
export class OutsideCalls {
  private readonly candidates = new WeakMap<GameFunction, Candidate>();
  private readonly turns: Turns;
  private readonly loop: Loop;

  constructor(turns: Turns, loop: Loop) {
    this.turns = turns;
    this.loop = loop;
  }

  wants(fn: GameFunction): boolean {
    if (fn.facts.isLoop) return true;
    return looksLikeDispatcher(fn) && (this.candidates.get(fn.original)?.misses ?? 0) < MOST_MISSES;
  }

  call(call: Call, ways: Ways): unknown {
    const { turns, loop } = this;
    const { fn } = call;
    const candidate = this.candidates.get(fn.original) ?? {
      hits: 0,
      misses: 0,
      source: new Source('calls', USUAL_FRAME_MS),
    };
    const { source } = candidate;
    this.candidates.set(fn.original, candidate);
    // A loop function is called once by the game itself, and by its own request from then on.
    const isLoop = fn.facts.isLoop || (candidate.hits >= CALLS_OF_A_LOOP && !loop.hasLoopBesides());
    if (!isLoop) return this.watch(candidate, new CallNode(fn), ways);
    if (turns.current) {
      turns.current.kind = 'live';
      return ways.run();
    }
    ways.dispatches();
    const isHeld = loop.sync();
    if (!fn.facts.isLoop) source.lastCall = call;
    if (isHeld && !fn.facts.isLoop) return undefined;
    const turn = turns.begin(isHeld && globalThis.document ? 'drawing' : 'live', source);
    let result: unknown;
    try {
      result = ways.run();
      return result;
    } finally {
      if (result instanceof Promise) turns.settle(turn);
      else if (turns.current === turn) turns.end();
    }
  }

  private watch(candidate: Candidate, node: CallNode, ways: Ways): unknown {
    const result = ways.follow(node);
    if (dispatches(node) === false || this.loop.hasLoopBesides()) candidate.misses++;
    else candidate.hits++;
    return result;
  }
}
