import * as bitecs from 'bitecs';
import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { component, t, World } from 'tickscope';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { onTestFinished, vi } from 'vitest';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { attach } from '../../agent/attach.fixture.js';
import { GameVariables } from './game-variables.js';
import { withVariables } from './with-variables.js';

const Body = component('Body', { x: t.f64() });

/** In each library, a world whose entities have `Body.x`. `all` gives them in the order of the library's query. */
export const LIBRARIES = {
  bitecs: () => {
    const world = bitecs.createWorld();
    const Body = { x: new Float64Array(5000) };
    return {
      world,
      adapter: fromBitecs(bitecs, world, { components: { Body } }),
      spawn: (x) => {
        const eid = bitecs.addEntity(world);
        bitecs.addComponent(world, eid, Body);
        Body.x[eid] = x;
        return eid;
      },
      despawn: (eid) => bitecs.removeEntity(world, eid),
      all: () => [...bitecs.query(world, [Body])],
      x: (eid) => Body.x[eid],
      setX: (eid, x) => (Body.x[eid] = x),
    };
  },
  koota: () => {
    const world = koota.createWorld();
    onTestFinished(() => world.destroy());
    const Body = koota.trait({ x: 0 });
    return {
      world,
      Body,
      adapter: fromKoota(koota, world, { components: { Body } }),
      spawn: (x) => world.spawn(Body({ x })),
      despawn: (entity) => entity.destroy(),
      all: () => [...world.query(Body)],
      x: (entity) => entity.get(Body).x,
      setX: (entity, x) => entity.set(Body, { x }),
    };
  },
  miniplex: () => {
    const world = new MiniplexWorld();
    const bodies = world.with('Body');
    return {
      world,
      adapter: fromMiniplex(world),
      spawn: (x) => world.add({ Body: { x } }),
      despawn: (entity) => world.remove(entity),
      all: () => [...bodies],
      x: (entity) => entity.Body.x,
      setX: (entity, x) => (entity.Body.x = x),
    };
  },
  tickscope: () => {
    const world = new World();
    const bodies = world.query(Body);
    return {
      world,
      adapter: fromNative(world),
      spawn: (x) => world.spawn(Body({ x })),
      despawn: (entity) => world.despawn(entity),
      all: () => bodies.entities(),
      x: (entity) => world.get(entity, Body).x,
      setX: (entity, x) => world.set(entity, Body, { x }),
    };
  },
};

const SITE = { file: 'src/game.js', line: 1 };

/** A `let`. The test reads and writes it as `value`. */
export function variable(name, value, owner = 'src/game.js') {
  const made = { name, owner, site: SITE, value, get: () => made.value, set: (next) => (made.value = next) };
  return made;
}

export const constant = (name, value, owner = 'src/game.js') => ({
  name,
  owner,
  site: SITE,
  value,
  get: () => value,
  set: undefined,
});

/**
 * Inspects a world with variables. `system(name, named, run)` does what the transform does for a function that names
 * some variables, and `play` runs frames of those systems in the order they were made.
 */
export async function playing(library = 'miniplex', { variables = new GameVariables(), ...options } = {}) {
  const made = typeof library === 'string' ? LIBRARIES[library]() : library;
  const adapter = withVariables(made.adapter, variables, (value) => value === made.world);
  const { scope, game } = await attach(adapter, { via: 'port', ...options });
  const isNative = made.world instanceof World;
  const systems = [];
  const reach = (...named) => {
    for (const each of named) {
      variables.add(each);
      variables.reach(each);
    }
  };
  const system = (name, named, run) => {
    const transformed = () => {
      reach(...named);
      run();
    };
    systems.push(isNative ? made.world.system(name, transformed) : scope.system(name, transformed));
  };
  const frame = isNative ? () => made.world.tick(1) : scope.frame(() => systems.map((run) => run()));
  const play = (frames = 1) => {
    // With no time passing, a busy machine cannot make history thin its recording.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
    for (let i = 0; i < frames; i++) frame();
    clock.mockRestore();
  };
  /** The resources' values by name. */
  const shown = async (at = {}) => (await game.resources(at)).values;
  const writers = async (path) => (await game.writes(null, path)).map((write) => write.system ?? write.source);
  const leftOut = async (frame) => (await game.seek(frame)).past.leftOut ?? [];
  return { ...made, adapter, variables, scope, game, reach, system, play, shown, writers, leftOut };
}
