import type { GameFunction } from '../interface/adapter.js';
import { callsToRepeat, type FrameCalls, type SystemCall, WrappedSystem } from './calls.js';
import { FrameFunction } from './frame-function.js';
import type { LoopHost } from './turn.js';
import { warnOfLoop } from './warnings.js';

/** The systems and the frame functions that a game has wrapped. */
export class WrappedFunctions {
  private readonly host: LoopHost;
  private readonly systems = new Map<string, WrappedSystem>();
  /** By name and source, since React makes a function anew on each render. */
  private readonly frameFunctions = new Map<string, FrameFunction>();

  constructor(host: LoopHost) {
    this.host = host;
  }

  get hasFrameFunction(): boolean {
    return this.frameFunctions.size > 0;
  }

  /** Functions of one name are one system. */
  addSystem(name: string, run: GameFunction, always: boolean): WrappedSystem {
    const system = this.systems.get(name) ?? new WrappedSystem(this.host.add(name), run);
    if (system.single && !always && !this.systems.has(name)) warnOfLoop(name);
    this.systems.set(name, system);
    system.latest = run;
    system.entry.options.always = always;
    return system;
  }

  addFrameFunction(run: GameFunction): FrameFunction {
    const key = `${run.name} ${run}`;
    const owner = this.frameFunctions.get(key) ?? new FrameFunction(run, this.host.clock);
    this.frameFunctions.set(key, owner);
    return owner;
  }

  systemWithId(id: string): WrappedSystem | undefined {
    return [...this.systems.values()].find(({ entry }) => String(entry.id) === id);
  }

  /** A frame's calls, to be made again. Before the first frame, only those of systems that need no arguments are known. */
  repeatable(calls: FrameCalls): SystemCall[] {
    const all = callsToRepeat(calls, 0);
    return all.length > 0 ? all : [...this.systems.values()].flatMap((system) => system.bareCall ?? []);
  }
}
