import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import type { GameFunction } from '../interface/adapter.js';
import type { FrameFunction } from './frame-function.js';
import { readsClock } from './game-clock.js';
import { SingleLoop } from './single-loop.js';
import { StandIn } from './stand-in.js';

/** A call of one of the game's functions, with all that is needed to make it again. */
export interface Call {
  readonly run: GameFunction;
  readonly self: unknown;
  readonly args: unknown[];
}

export interface SystemCall extends Call {
  readonly system: WrappedSystem;
  /** How many systems it was called from inside. */
  readonly depth: number;
}

/** A call of the frame function. */
export interface FrameCall extends Call {
  readonly owner: FrameFunction;
  /** The systems that the game called beside it. */
  readonly outside: readonly SystemCall[];
}

/** The calls of one frame. */
export interface FrameCalls {
  /** The call of the frame function, in a game that has one. */
  readonly loop: FrameCall | undefined;
  /** Milliseconds since the frame before. */
  readonly elapsed: number;
  /** In the order they began, those of systems that were switched off included. */
  made: SystemCall[];
  /** Those still to come, in a frame that Tickscope runs from a list. */
  readonly planned: SystemCall[];
}

export const noCalls = (loop?: FrameCall, elapsed = 0): FrameCalls => ({ loop, elapsed, made: [], planned: [] });

const areSame = (a: readonly unknown[], b: readonly unknown[]) =>
  a.length === b.length && a.every((item, i) => Object.is(item, b[i]));

/** History keeps every frame's calls. So a frame that has ended shares what it can with itself and with the frame before. */
export function sharedCalls<Each extends Call & { system: object; depth?: number }>(
  calls: Each[],
  earlier: Each[] = [],
): Each[] {
  let args: unknown[] | undefined;
  const made = calls.map((call, i) => {
    const old = earlier[i];
    const isSame = old?.system === call.system && old.run === call.run && old.self === call.self;
    if (isSame && old.depth === call.depth && areSame(old.args, call.args)) return old;
    if (args && areSame(args, call.args)) return { ...call, args };
    args = call.args;
    return call;
  });
  return areSame(made, earlier) ? earlier : made;
}

/** A call with the arguments that it had from the frame function replaced by those that the function has now. */
export function withFreshArgs(call: SystemCall, old: readonly unknown[], fresh: readonly unknown[]): SystemCall {
  const args = call.args.map((arg) => {
    const index = old.indexOf(arg);
    return index >= 0 && index < fresh.length ? fresh[index] : arg;
  });
  return { ...call, args };
}

/**
 * A frame's calls from one of them on, to be made again. A system gets its latest function, as React renews those on
 * each render, unless several functions ran under its name in the frame.
 */
export function callsToRepeat({ made, planned }: FrameCalls, from: number): SystemCall[] {
  const all = [...made, ...planned];
  const first = new Map(all.map(({ system, run }) => [system, run]));
  const several = new Set(all.filter(({ system, run }) => first.get(system) !== run).map(({ system }) => system));
  return all.slice(from).map((call) => (several.has(call.system) ? call : { ...call, run: call.system.latest }));
}

/** The calls that were made from inside the one at `index`. */
export function callsInside(calls: readonly SystemCall[], index: number): SystemCall[] {
  let end = index + 1;
  while (end < calls.length && calls[end].depth > calls[index].depth) end++;
  return calls.slice(index + 1, end);
}

/** Leaves out the calls that others in the list will make themselves. */
export function outermost(calls: readonly SystemCall[], wanted = (_: SystemCall) => true): SystemCall[] {
  const found: SystemCall[] = [];
  for (let i = 0; i < calls.length; i++) {
    if (!wanted(calls[i])) continue;
    found.push(calls[i]);
    i += callsInside(calls, i).length;
  }
  return found;
}

/** Puts the systems that were called in the order of their first calls. The others keep their places. */
export function inCallOrder(
  systems: readonly ScheduledSystem[],
  calls: readonly ScheduledSystem[],
): readonly ScheduledSystem[] {
  const called = new Set(calls);
  const order = called.values();
  return systems.map((system) => (called.has(system) ? (order.next().value as ScheduledSystem) : system));
}

/** All the functions that a game has wrapped under one name. */
export class WrappedSystem {
  /** Its id, name and switch. */
  readonly entry: ScheduledSystem;
  /** The function last wrapped or called under this name. */
  latest: GameFunction;
  lastCall: SystemCall | undefined;
  /** For a system that may be a loop of its own, as a `render` that asks for its next animation frame is. */
  readonly single: SingleLoop | undefined;
  readonly standIn: StandIn;
  readonly readsClock: boolean;

  constructor(entry: ScheduledSystem, run: GameFunction) {
    this.entry = entry;
    this.latest = run;
    this.single = String(run).includes('requestAnimationFrame') ? new SingleLoop() : undefined;
    this.standIn = new StandIn(run);
    this.readsClock = readsClock(run);
  }

  /** A call of a system that the game has not called yet, if it needs neither arguments nor `this`. */
  get bareCall(): SystemCall | undefined {
    const run = this.latest;
    if (this.lastCall || run.length > 0 || /\bthis\b|^[^)]*\.\.\./.test(String(run))) return undefined;
    return { system: this, run, self: undefined, args: [], depth: 0 };
  }

  get isAlways(): boolean {
    return this.entry.options.always === true;
  }

  /** Whether it runs while the world is paused. */
  get draws(): boolean {
    return this.entry.isOn && this.isAlways;
  }
}
