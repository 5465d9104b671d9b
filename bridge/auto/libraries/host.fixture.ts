import { Libraries } from './libraries.js';
import { Usage } from './usage.js';

/** A host that only keeps lists. Components are named after the properties of `names`. */
export function watching() {
  const names = {};
  const host = {
    usage: undefined,
    stamp: 0,
    made: [],
    ended: [],
    used: [],
    worldMade: (made) => void host.made.push(made),
    worldEnded: (world) => void host.ended.push(world),
    worldUsed: (world, use) => void host.used.push({ world, use }),
    nameOf: (value) => Object.keys(names).find((name) => names[name] === value),
  };
  const libraries = new Libraries(host);
  const adapters = new Map();
  const adapterOf = (world) => {
    if (!adapters.has(world)) adapters.set(world, host.made.findLast((made) => made.world === world).makeAdapter());
    return adapters.get(world);
  };

  /** Runs a function as a system, and returns what has been learned. */
  const run = (system, usage = new Usage()) => {
    Object.assign(host, { usage, stamp: host.stamp + 1 });
    try {
      system();
    } finally {
      Object.assign(host, { usage: undefined, stamp: host.stamp + 1 });
    }
    return usage;
  };

  /** The uses that the host hears of while a system runs. */
  const usesOf = (system) => {
    host.used.length = 0;
    run(system);
    return host.used.map(({ use }) => use);
  };

  /** The dashboard's questions about a system, for the world as it is now. An entity is given as the game knows it. */
  const ask = (usage, world, adapter = adapterOf(world)) => {
    adapter.poll();
    const keyOf = (handle) => adapter.handles.keyOf(handle);
    return {
      ...libraries.outline(usage, adapter),
      texts: libraries.outline(usage, adapter).queries.map(({ text }) => text),
      match: (handle) => libraries.match(usage, adapter, keyOf(handle)),
      queriesOf: (handle) => libraries.queriesOf(usage, adapter, adapter.reader.locate(keyOf(handle)).archetype.id),
      idOf: (handle) => `#${keyOf(handle)}`,
    };
  };

  const componentsOf = (world) =>
    adapterOf(world)
      .reader.components()
      .map(({ name }) => name);

  return { host, libraries, names, adapterOf, run, usesOf, ask, componentsOf };
}
