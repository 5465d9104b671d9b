import type { ScheduledSystem } from '../../../ecs/system.js';
import type { GameFunction } from '../../protocol/adapter.js';
import { isPromise } from './maybe-async.js';
import { SingleLoop } from './single-loop.js';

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
  /** Milliseconds since the call before. */
  readonly elapsed: number;
  /** How far the function's clock is ahead of the real one, in milliseconds. */
  readonly shift: number;
  /** The systems that the game called beside it. */
  readonly outside?: readonly SystemCall[];
}

/** The calls of one frame. */
export interface FrameCalls {
  /** The call of the frame function, in a game that has one. */
  readonly loop: FrameCall | undefined;
  /** In the order they began, those of systems that were switched off included. */
  readonly made: SystemCall[];
  /** Those still to come, in a frame that Tickscope runs from a list. */
  readonly planned: SystemCall[];
}

export const noCalls = (loop: FrameCall | undefined): FrameCalls => ({ loop, made: [], planned: [] });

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
  calls: readonly SystemCall[],
): readonly ScheduledSystem[] {
  const called = new Set<ScheduledSystem>();
  for (const { system } of calls) called.add(system.entry);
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
  /** Which of its arguments it last returned, or -1 for none. Until it has run, the first is the best guess. */
  private returnedArgument = 0;
  private returned: unknown;
  private isAsync: boolean;

  constructor(entry: ScheduledSystem, run: GameFunction) {
    this.entry = entry;
    this.latest = run;
    this.single = String(run).includes('requestAnimationFrame') ? new SingleLoop() : undefined;
    this.isAsync = Object.prototype.toString.call(run) === '[object AsyncFunction]';
  }

  /** Whether it runs while the world is paused. */
  get draws(): boolean {
    return this.entry.enabled && this.entry.options.always === true;
  }

  noteResult(result: unknown, args: unknown[]): void {
    this.isAsync = isPromise(result);
    if (!isPromise(result)) this.noteValue(result, args);
  }

  noteValue(value: unknown, args: unknown[]): void {
    this.returnedArgument = value === undefined ? -1 : args.indexOf(value);
    this.returned = value;
  }

  /** What a skipped call returns, so that its caller can go on: the argument that it passes on, or else its last result. */
  standIn(args: unknown[]): unknown {
    const value = this.returnedArgument < 0 ? this.returned : args[this.returnedArgument];
    return this.isAsync ? Promise.resolve(value) : value;
  }
}
