// What `tickscope/agent` is in a build: the game's systems still run, and nothing listens, connects or records.
import type { World } from '../../../ecs/world/world.js';
import type { Adoption } from '../../adapters/interface/adapter.js';
import { coreOf, systemAdopter } from '../../adapters/native/replace-systems.js';
import type { ScheduleOptions, Systems, Tick } from '../../agent/adopt.js';
import type { Scope } from '../../agent/index.js';
import { adoptionWithoutOptions } from '../../agent/module-order.js';
import { TickscopeError } from '../../from-runtime.js';

type Adopt = (adoption: Adoption) => (...args: unknown[]) => void;

const adopters = new WeakMap<object, Adopt>();
const adoptions = new WeakMap<object, Adoption>();

function adopterFor(world: object): Adopt {
  const core = coreOf(world);
  if (core) {
    const adopt = systemAdopter(core.schedule);
    return (adoption) => {
      adopt(adoption);
      return (dt) => (world as World).tick(dt as number);
    };
  }
  let latest: Adoption['systems'] = [];
  return ({ systems }) => {
    latest = systems;
    return (...args) => {
      // As when inspected, an earlier loop runs the systems that took the place of its own, if any did.
      const isReplaced = systems === latest || systems.some(([name]) => latest.some(([other]) => other === name));
      for (const [, run] of isReplaced ? latest : systems) run(...args);
    };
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
      const named = typeof given === 'function' ? { [given.name || 'update']: given } : given;
      const systems = Object.entries(named) as Adoption['systems'];
      const adoption = options
        ? { systems, always: options.always ?? [] }
        : adoptionWithoutOptions(systems, adoptions.get(world));
      adoptions.set(world, adoption);
      return adopt(adoption) as Tick<Given>;
    },
    saveRecording: refuse,
    close: () => {},
  };
}

export const relayWorlds = () => () => {};

export const fromRecording = async () => refuse();

export const describeClass = () => {};
