import { fromKoota } from 'tickscope/koota';
import { describe, expect, test } from 'vitest';
import { play } from '../conformance/play.fixture.js';
import { KOOTAS } from './versions.fixture.js';

describe.each(KOOTAS)('koota $version', ({ koota, createWorld }) => {
  const { trait, relation, ordered } = koota;
  const [Fuel, Mesh, Place] = [trait({ used: 0 }), trait(() => ({ name: '' })), trait(() => ({ x: 0 }))];
  const ChildOf = relation({ exclusive: true });
  const Children = ordered(ChildOf);
  const playing = (world, system, more) => play((options) => fromKoota(koota, world, { ...options, ...more }), system);

  test('listeners hear of a mesh that was swapped, and not of a place that was assigned', async () => {
    const world = createWorld();
    const egg = world.spawn(Place, Mesh({ name: 'egg' }));
    const heard = [];
    world.onAdd(Mesh, (e) => heard.push(`+${e.get(Mesh).name}`));
    world.onRemove(Mesh, (e) => heard.push(`-${e.get(Mesh).name}`));
    world.onQueryAdd([Mesh, Place], () => heard.push('enter'));
    world.onQueryRemove([Mesh, Place], () => heard.push('exit'));
    const { game, run } = await playing(world, (frame) => {
      egg.set(Place, { x: frame });
      if (frame !== 3) return;
      egg.remove(Mesh);
      egg.add(Mesh({ name: 'bird' }));
    });
    run(4);
    expect(heard.splice(0)).toEqual(['-egg', 'exit', 'enter', '+bird']);
    for (const frame of [3, 2, 1]) await game.seek(frame);
    expect(heard).toEqual(['-bird', 'exit', 'enter', '+egg']);
  });

  test('a hook without its opposite is not called, and with quiet none is', async () => {
    for (const quiet of [false, true]) {
      const world = createWorld();
      const heard = [];
      world.onRemove(Fuel, () => heard.push('score'));
      world.onAdd(Mesh, () => heard.push('show'));
      world.onRemove(Mesh, () => heard.push('hide'));
      const { game, run } = await playing(world, () => world.spawn(Fuel, Mesh), { quiet });
      run(1);
      heard.length = 0;
      const { past } = await game.seek(0);
      expect(past.leftOut).toEqual(quiet ? undefined : [expect.stringMatching(/without its opposite/)]);
      await game.seek('now');
      expect(heard).toEqual(quiet ? [] : ['hide', 'show']);
    }
  });

  test('listeners hear each event once, and nothing of what other listeners spawn', async () => {
    const world = createWorld();
    const heard = [];
    world.onAdd(Fuel, () => {});
    world.onRemove(Fuel, (e) => {
      e.remove(Mesh);
      world.spawn(Mesh({ name: 'smoke' }));
    });
    world.onAdd(Mesh, (e) => heard.push(`+${e.get(Mesh).name}`));
    world.onRemove(Mesh, (e) => heard.push(`-${e.get(Mesh).name}`));
    const { game, run } = await playing(world, () => world.spawn(Fuel, Mesh({ name: 'torch' })));
    run(1);
    await game.seek(0);
    expect([heard, world.query(Mesh).length]).toEqual([['+torch', '-torch'], 0]);
  });

  test("a relation's listeners find an ordered list as it should be", async () => {
    const world = createWorld();
    const parent = world.spawn(Children);
    const lengths = [];
    world.onAdd(ChildOf, () => lengths.push(parent.get(Children).length));
    world.onRemove(ChildOf, () => {});
    const { game, run } = await playing(world, () => parent.get(Children).unshift(world.spawn()));
    run(3);
    const children = parent.get(Children).slice();
    await game.seek(1);
    lengths.length = 0;
    await game.seek('now');
    expect([lengths, parent.get(Children).slice()]).toEqual([[3, 3], children]);
  });

  test('a query that a system made late repeats its order, and keeps the listeners that it got since', async () => {
    const world = createWorld();
    const all = [1, 2, 3].map(() => world.spawn());
    let order;
    const { game, run } = await playing(world, (frame) => {
      if (frame <= 3) all[3 - frame].add(Fuel);
      else order = [...world.query(Fuel)];
    });
    run(4);
    const [first, shown] = [order, new Set(order)];
    world.onQueryAdd([Fuel], (e) => shown.add(e));
    world.onQueryRemove([Fuel], (e) => shown.delete(e));
    await game.seek(1);
    expect([...shown]).toEqual([all[2]]);
    await game.step(3);
    expect([order, shown]).toEqual([first, new Set(all)]);
  });

  test('the stores of a relation are as they were on returning to the present', async () => {
    const world = createWorld();
    const kinds = [false, true].map((exclusive) => relation({ exclusive, store: { gold: 0 } }));
    const [debtor, bank] = [world.spawn(), world.spawn()];
    const { game, run } = await playing(world, (frame) => {
      for (const Owes of kinds) debtor[frame === 1 ? 'add' : 'remove'](Owes(bank, { gold: 5 }));
    });
    run(2);
    const stores = kinds.map((Owes) => koota.getStore(world, Owes[koota.$internal].trait));
    const present = structuredClone(stores);
    await game.seek(1);
    expect(kinds.map((Owes) => debtor.get(Owes(bank)))).toEqual([{ gold: 5 }, { gold: 5 }]);
    await game.seek('now');
    expect(stores).toEqual(present);
  });
});

test.each([false, true])(
  'a query for a target query holds after a rewind to before it (listened to: %s)',
  async (listened) => {
    const { koota, createWorld } = KOOTAS.at(-1);
    const [Player, ChildOf, Fuel] = [koota.trait(), koota.relation(), koota.trait({ used: 0 })];
    const world = createWorld();
    const [player, guest] = [world.spawn(Player), world.spawn()];
    const torches = [player, guest].map((owner) => world.spawn(Fuel, ChildOf(owner)));
    const { game, run } = await play(
      (options) => fromKoota(koota, world, options),
      (frame) => {
        if (frame === 3) guest.add(Player);
        world.query(Fuel, ChildOf(Player)).updateEach(([fuel]) => fuel.used++);
      },
    );
    run(4);
    const shown = new Set(torches);
    if (listened) {
      world.onQueryAdd([Fuel, ChildOf(Player)], (e) => shown.add(e));
      world.onQueryRemove([Fuel, ChildOf(Player)], (e) => shown.delete(e));
    }
    for (const frame of [0, 2, 0]) await game.seek(frame);
    expect(shown.size).toBe(listened ? 1 : 2);
    for (const frame of [2, 0]) {
      await game.seek(frame);
      await game.step(4 - frame);
      expect([torches.map((torch) => torch.get(Fuel).used), shown.size]).toEqual([[4, 2], 2]);
    }
    player.remove(Player);
    expect([...world.query(Fuel, ChildOf(Player))]).toEqual([torches[1]]);
  },
);
