// What `tickscope/agent` is in a build: the game's systems still run, and nothing listens, connects or records.
import type { World } from '../../../ecs/world/world.js';
import { coreOf, systemAdopter } from '../../adapters/native/replace-systems.js';
import {
  type Handover,
  isOtherLoop,
  type ScheduleOptions,
  type Systems,
  type Tick,
  toHandover,
} from '../../agent/handover.js';
import type { Scope } from '../../agent/index.js';
import { TickscopeError } from '../../from-runtime.js';

type Adopt = (handover: Handover) => (...args: unknown[]) => void;

const adopters = new WeakMap<object, Adopt>();
const handovers = new WeakMap<object, Handover>();

function adopterFor(world: object): Adopt {
  const core = coreOf(world);
  if (core) {
    const adopt = systemAdopter(core.schedule);
    return (handover) => {
      adopt(handover);
      return (dt) => (world as World).tick(dt as number);
    };
  }
  return (handover) =>
    (...args) => {
      // As when inspected, an earlier loop runs the systems that took the place of its own, if any did.
      const latest = handovers.get(world) ?? handover;
      for (const [, run] of (isOtherLoop(handover, latest) ? handover : latest).systems) run(...args);
    };
}

function refuse(): never {
  throw new TickscopeError('unsupported', 'This build leaves Tickscope out, so it has no recordings.');
}

export function inspect(world: object): Scope {
  const adopt = adopters.get(world) ?? adopterFor(world);
  adopters.set(world, adopt);
  return {
    system: (_name, run) => run,
    frame: (run) => run,
    schedule: <Given extends Systems>(given: Given, options?: ScheduleOptions) => {
      const handover = toHandover(given, options, handovers.get(world));
      handovers.set(world, handover);
      return adopt(handover) as Tick<Given>;
    },
    saveRecording: refuse,
    close: () => {},
  };
}

export const relayWorlds = () => () => {};

export const fromRecording = async () => refuse();

export const describeClass = () => {};
