import * as bitecs from 'bitecs';
import * as koota from 'koota';
import * as miniplex from 'miniplex';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test } from 'vitest';
import { loadOldBitecs } from '../../adapters/bitecs/old/copies.fixture.js';
import { attach } from '../../agent/attach.fixture.js';
import { watching } from './host.fixture.js';
import { Usage } from './usage.js';

// Each game is written once, and runs on the library itself or on its watched exports. What a frame does depends on the
// order of its queries, and it returns what it saw. The adapter gets the same exports, as a game's own would.
const GAMES = {
  'bitecs 0.4': [
    'bitecs',
    bitecs,
    (lib) => {
      const [world, Health, Frozen, Likes] = [lib.createWorld(), { hp: [] }, {}, lib.createRelation()];
      const spawn = (hp) => {
        Health.hp[lib.addEntity(world, Health)] = hp;
      };
      const frame = () => {
        const found = [...lib.query(world, [Health, lib.Not(Frozen)])];
        lib.removeEntity(world, found[0]);
        lib.addComponent(world, found[1], Likes(found[2]));
        spawn(found[1]);
        return [found, found.map((eid) => Health.hp[eid]), [...lib.query(world, [Likes('*')])]];
      };
      return { spawn, frame, adapter: () => fromBitecs(lib, world, { components: { Health, Frozen, Likes } }) };
    },
  ],
  'bitecs 0.3': [
    'bitecs',
    loadOldBitecs(),
    (lib) => {
      lib.resetGlobals();
      const [world, Health, Frozen] = [lib.createWorld(), lib.defineComponent({ hp: 'i32' }), lib.defineComponent()];
      const query = lib.defineQuery([Health, lib.Not(Frozen)]);
      const [entered, exited] = [lib.enterQuery(query), lib.exitQuery(query)];
      const spawn = (hp) => {
        const eid = lib.addEntity(world);
        lib.addComponent(world, Health, eid);
        Health.hp[eid] = hp;
      };
      const frame = () => {
        const found = [...query(world)];
        lib.removeEntity(world, found[0]);
        spawn(found[1]);
        return [found, found.map((eid) => Health.hp[eid]), entered(world), exited(world)];
      };
      return { spawn, frame, adapter: () => fromBitecs(lib, world, { components: { Health, Frozen } }) };
    },
  ],
  koota: [
    'koota',
    koota,
    (lib) => {
      const [Health, Frozen, Likes] = [lib.trait({ hp: 0 }), lib.trait(), lib.relation({ store: { amount: 0 } })];
      const [Fans, Changed, world] = [lib.ordered(Likes), lib.createChanged(), lib.createWorld()];
      const close = () => void (world.isInitialized && world.destroy());
      onTestFinished(close);
      const spawn = (hp) => world.spawn(Health({ hp }), Fans);
      const frame = () => {
        const found = [...world.query(Health, lib.Not(Frozen))];
        found[0].destroy();
        found[1].add(Likes(found[2]));
        found[2].set(Health, ({ hp }) => ({ hp: hp + 1 }));
        found[3].set(Health, { hp: 0 }, false);
        spawn(found[1]);
        return [found, [...world.query(Changed(Health))], world.query(Health).map((each) => each.get(Health))];
      };
      return {
        spawn,
        frame,
        close,
        adapter: () => fromKoota(lib, world, { components: { Health, Frozen, Likes, Fans } }),
      };
    },
  ],
  miniplex: [
    'miniplex',
    miniplex,
    (lib) => {
      const world = new lib.World();
      const spawn = (hp) => world.add({ Health: { hp } });
      const frame = () => {
        const found = [...world.with('Health').without('Frozen')];
        world.remove(found[1]);
        world.addComponent(found[2], 'friend', found[0]);
        spawn(world.id(found[3]));
        return found.map(({ Health }) => Health.hp);
      };
      world.with('Frozen');
      return { spawn, frame, adapter: () => fromMiniplex(world) };
    },
  ],
};

function populated(create, lib) {
  const game = create(lib);
  for (let i = 0; i < 9; i++) game.spawn(i);
  return game;
}

const FRAMES = Array.from({ length: 12 });

test.each(Object.entries(GAMES))('%s runs the same while it is watched and asked about', (_, [name, real, create]) => {
  const alone = populated(create, real);
  const expected = FRAMES.map(alone.frame);
  alone.close?.();
  const { host, libraries, run, ask } = watching();
  const { frame } = populated(create, libraries.watch(name, real));
  const [seen, usage] = [[], new Usage()];
  for (const _ of FRAMES) {
    run(() => seen.push(frame()), usage);
    expect(ask(usage, host.made[0].world).texts[0]).toMatch(/^\w+, !\w+$/);
  }
  expect(seen).toEqual(expected);
});

test.each(Object.entries(GAMES))(
  'no call of Tickscope’s to %s counts as the game’s',
  async (_, [name, real, create]) => {
    const { host, libraries } = watching();
    const { frame, adapter } = populated(create, libraries.watch(name, real));
    // Everything but the game's frame runs as if it were part of one system.
    const usage = new Usage();
    const watchTickscope = () => Object.assign(host, { usage, stamp: host.stamp + 1, used });
    const used = [];
    watchTickscope();
    const { game, scope } = await attach(adapter(), { via: 'postMessage', history: { everySystem: true } });
    const tick = scope.schedule({
      play: () => {
        Object.assign(host, { usage: undefined, stamp: host.stamp + 1, used: [] });
        frame();
        expect(host.used.map(({ use }) => use)).toContain('write');
        watchTickscope();
      },
    });
    for (let i = 0; i < 4; i++) tick();
    await game.pause();
    const ids = (await game.query('Health')).rows.map(({ id }) => id);
    for (const id of ids) await game.entity(id);
    await game.set(ids[0], 'Health.hp', 50);
    await game.add(ids[0], { Frozen: name === 'miniplex' ? { value: true } : {} });
    await game.remove(ids[0], 'Frozen');
    await game.clone(ids[1]);
    for (const id of ids) await game.despawn(id);
    for (let i = 0; i < ids.length + 4; i++) await game.undo();
    expect((await game.query('Health')).total).toBe(ids.length);
    for (const place of [1, 3, 'now']) await game.seek(place);
    expect([used, usage.hasWritten, usage.find(host.made[0].world)]).toEqual([[], false, undefined]);
  },
);
