import { fromRecording } from 'tickscope/agent';
import { describe, expect, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';
import { brawl, LIBRARIES, put } from './games.fixture.js';

const ids = ({ rows }) => rows.map(({ id }) => id);

describe.each(LIBRARIES)('$name', ({ name, create, rewinds, relates }) => {
  /** Three entities that were there before anything was attached. */
  async function small(options = {}) {
    const lib = create();
    const entities = [30, 10, 20].map((hp, x) =>
      put(lib, { Position: { x, y: 0 }, Health: { hp }, ...(x === 1 && { Frozen: {} }) }),
    );
    const attached = await attach(lib.target, { via: 'postMessage', ...options });
    const listed = ids(await attached.game.query('Position', { sort: { field: 'Position.x' } }));
    return { lib, entities, listed, ...attached };
  }

  async function running(seed, options = {}) {
    const lib = create();
    const { systems, state } = brawl(lib, seed);
    const attached = await attach(lib.target, { via: 'postMessage', history: { everySystem: true }, ...options });
    const tick = attached.scope.schedule(systems);
    const run = (frames) => {
      for (let i = 0; i < frames; i++) tick(0.25);
    };
    return { lib, state, run, ...attached };
  }

  test('a full world can be browsed, queried and sorted', async () => {
    const { game, listed } = await small();
    expect([game.info.engine, (await game.status()).entities]).toEqual([name.split(',')[0], 3]);
    expect(ids(await game.query('Position, !Frozen, Health.hp < 25'))).toEqual([listed[2]]);
    const { rows } = await game.query('Health', { sort: { field: 'Health.hp', descending: true } });
    expect(rows.map(({ components }) => components.Health.hp)).toEqual([30, 20, 10]);
    expect((await game.entity(listed[1])).components).toEqual({
      Position: { x: 1, y: 0 },
      Health: { hp: 10 },
      Frozen: {},
    });
    expect(
      (await game.archetypes())
        .filter(({ count }) => count > 0)
        .map(({ components, count }) => [components.toSorted().join(), count])
        .sort(),
    ).toEqual([
      ['Frozen,Health,Position', 1],
      ['Health,Position', 2],
    ]);
  });

  test("edits reach the game's own queries, and each can be undone", async () => {
    const { game, lib, entities, listed } = await small();
    const summary = () =>
      lib
        .query(['Health'])
        .map((entity) => `${lib.get(entity, 'Health').hp}${lib.query(['Frozen']).includes(entity) ? ' frozen' : ''}`)
        .sort();
    const summaries = [summary()];
    const edits = [
      () => game.set(listed[0], 'Health.hp', 31),
      () => game.add(listed[0], { Frozen: {} }),
      () => game.remove(listed[1], 'Frozen'),
      () => game.despawn(listed[2]),
      () => game.spawn({ Position: {}, Health: { hp: 7 } }),
      () => game.clone(listed[0]),
      () => game.remove(listed[1], 'Health'),
    ];
    for (const edit of edits) {
      await edit();
      summaries.push(summary());
    }
    expect(summaries.at(-1)).toEqual(['31 frozen', '31 frozen', '7']);
    // The new entity may have the id of the one that was despawned, and none of its values.
    expect((await game.query('Position, Health.hp == 7')).rows[0].components.Position).toEqual({ x: 0, y: 0 });
    for (const earlier of summaries.slice(0, -1).reverse()) {
      await game.undo();
      expect(summary()).toEqual(earlier);
    }
    expect(lib.get(entities[0], 'Position')).toEqual({ x: 0, y: 0 });
  });

  test('a bad edit is refused whole', async () => {
    const { game, lib, entities, listed } = await small();
    expect(await refusal(game.set(listed[0], 'Health.hp', 'lots'))).toMatch(/^bad-value/);
    expect(await refusal(game.add(listed[0], { Frozen: {}, Position: { z: 1 } }))).toMatch(/^unknown-field/);
    expect([lib.get(entities[0], 'Health'), lib.get(entities[0], 'Frozen')]).toEqual([{ hp: 30 }, undefined]);
  });

  test('the id of a despawned entity never reaches the one that takes its place', async () => {
    const { game, lib, entities, listed } = await small({ history: false });
    let [heir] = entities;
    // This wraps koota's generations, and passes the point at which bitecs 0.3 reuses ids.
    for (let i = 0; i < 1024; i++) {
      lib.despawn(heir);
      heir = put(lib, { Position: { x: 0, y: 0 }, Health: { hp: 99 } });
    }
    expect(await refusal(game.set(listed[0], 'Health.hp', 1))).toMatch(/^dead-entity: .*despawned/);
    expect(ids(await game.query('Health.hp == 99'))).not.toContain(listed[0]);
    expect(lib.get(heir, 'Health')).toEqual({ hp: 99 });
  });

  test('a schedule can be paused, stepped by frame and by system, and toggled', async () => {
    const { game, scope } = await small();
    const calls = [];
    const system = (label) => (dt) => calls.push(`${label} ${dt}`);
    const tick = scope.schedule({ steer: system('steer'), draw: system('draw') }, { always: ['draw'] });
    const ran = () => calls.splice(0);
    tick(1);
    expect(ran()).toEqual(['steer 1', 'draw 1']);
    await game.pause();
    expect(game.info.capabilities.schedule).toBe(true);
    tick(2);
    expect(ran()).toEqual(['draw 2']);
    expect(await game.stepSystem()).toMatchObject({ frame: 1, midFrame: true });
    expect(ran()).toEqual(['steer 1']);
    await game.setSystemEnabled('steer', false);
    expect(await game.step(2)).toMatchObject({ frame: 3, midFrame: false });
    expect(ran()).toEqual(['draw 1', 'draw 1']);
    expect((await game.systems()).map((each) => [each.name, each.enabled, typeof each.ms])).toEqual([
      ['steer', false, 'number'],
      ['draw', true, 'number'],
    ]);
  });

  test('the event stream names the system behind each structural change', async () => {
    const { game, scope, lib, entities, listed } = await small();
    const tick = scope.schedule({
      thaw: () => lib.remove(entities[1], 'Frozen'),
      reap: () => lib.despawn(entities[0]),
      sow: () => lib.spawn(),
    });
    let events;
    game.subscribe('events', {}, (batch) => {
      events = [...(events ?? []), ...batch.events.filter(({ entity }) => entity)];
    });
    await expect.poll(() => events).toEqual([]);
    tick(1);
    await expect
      .poll(() => events.map(({ kind, system, frame }) => `${kind} ${system} ${frame}`))
      .toEqual(['remove thaw 1', 'despawn reap 1', 'spawn sow 1']);
    expect(events.slice(0, 2).map(({ entity }) => entity)).toEqual([listed[1], listed[0]]);
  });

  test('history gives past values, writers, diffs, plots and breakpoints, and so does a recording', async () => {
    const { game, scope, lib, entities, listed } = await small({ history: { everySystem: true } });
    const tick = scope.schedule({
      idle: () => {},
      burn: () => lib.set(entities[0], 'Health', { hp: lib.get(entities[0], 'Health').hp - 4 }),
    });
    await game.breakWhen('Health.hp < 10');
    for (let i = 0; i < 20; i++) tick(1);
    expect(await game.status()).toMatchObject({ frame: 6, paused: true, stop: { system: 'burn', entity: listed[0] } });
    const { game: recorded } = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
    for (const each of [game, recorded]) {
      expect((await each.entity(listed[0], { frame: 2 })).components.Health).toEqual({ hp: 22 });
      expect((await each.writes(listed[0], 'Health.hp', { frame: 3 }))[0]).toMatchObject({
        frame: 3,
        system: 'burn',
        before: 22,
        after: 18,
      });
      expect((await each.series(listed[0], 'Health.hp')).values).toEqual([30, 26, 22, 18, 14, 10, 6]);
      const { groups } = await each.changes({ frame: 1 });
      expect(groups).toMatchObject([{ component: 'Health', field: 'hp', count: 1 }]);
      expect((await each.changes({ frame: 1, group: groups[0].key })).entries).toMatchObject([
        { id: listed[0], before: 30, after: 26 },
      ]);
      expect(ids(await each.query('changed(Health)', { frame: 4 }))).toEqual([listed[0]]);
      expect((await each.systems()).map(({ writes }) => writes)).toEqual([[], ['Health']]);
    }
  });

  test('a singleton is shown and edited as a resource', async () => {
    const { game, lib } = await small();
    await game.set(null, 'Dice.state', 12);
    expect([lib.dice.state, (await game.resources()).values.Dice]).toEqual([12, { state: 12 }]);
  });

  if (relates)
    test('relations are shown in both directions without bookkeeping, and can be edited', async () => {
      const { game, lib, entities, listed } = await small();
      lib.like(entities[0], entities[1], 3);
      expect((await game.entity(listed[0])).components.Likes).toEqual({ [listed[1]]: { amount: 3 } });
      const liked = await game.entity(listed[1]);
      expect([liked.has.toSorted(), liked.incoming[0].sources[0].id]).toEqual([
        ['Frozen', 'Health', 'Position'],
        listed[0],
      ]);
      await game.add(listed[2], { Likes: { [listed[1]]: { amount: 5 } } });
      await game.set(listed[2], ['Likes', listed[1], 'amount'], 6);
      await game.remove(listed[0], 'Likes', listed[1]);
      expect(lib.likers(entities[1])).toEqual([entities[2]]);
      expect((await game.query(`(Likes, #${listed[1]})`)).rows.map(({ components }) => components.Likes)).toEqual([
        { [listed[1]]: { amount: 6 } },
      ]);
    });

  test('a seeded, order-sensitive game ends in the same state with and without a viewer', async () => {
    const alone = brawl(create(), 5);
    for (let i = 0; i < 120; i++) for (const system of Object.values(alone.systems)) system(0.25);
    const expected = alone.state();
    const { game, run, state } = await running(5);
    game.subscribe('events', {}, () => {});
    game.subscribe('monitor', { query: 'Frozen' }, () => {});
    game.watch('Health.hp > 5, ?Frozen', { sort: { field: 'Position.x' } }, () => {});
    run(1);
    for (let frame = 1; frame < 120; frame++) {
      if (frame % 2 === 0) run(1);
      for (let i = 0; frame % 2 === 1 && i < 4; i++) {
        await game.stepSystem();
        await game.entity((await game.query('Position')).rows[0].id);
      }
      await game.resume();
    }
    expect(state()).toBe(expected);
  });

  if (rewinds)
    test.each([1, 2, 3, 4, 5, 6, 7, 8])('after a rewind the future repeats, with seed %i', async (seed) => {
      const { game, run, state } = await running(seed);
      const all = async (at) => (await game.query('?Position, ?Health, ?Frozen', at)).rows;
      run(80);
      const [rows, end] = [await all(), state()];
      for (const frame of [79, 40, seed, 0]) {
        const then = await all({ frame });
        await game.seek(frame);
        await game.seek('now');
        await game.seek(frame);
        await game.seekBy(seed % 4, 'system');
        await game.step(80 - (await game.status()).frame);
        expect([await all({ frame }), await all()]).toEqual([then, rows]);
        expect(state()).toBe(end);
      }
    });

  if (!rewinds)
    test('the past can be looked at, and says why it cannot be resumed', async () => {
      const { game, run, state } = await running(1);
      run(10);
      const [then, end] = [await game.query('Health', { frame: 4 }), state()];
      expect(game.info.capabilities.rewind).toMatch(/free ids/);
      expect(await refusal(game.seek(4))).toMatch(/^unsupported: .*free ids/);
      expect(await game.seek({ frame: 4, orLook: true })).toMatchObject({
        frame: 4,
        past: { frames: 6, onlyLooking: expect.stringMatching(/free ids/) },
      });
      expect([await game.query('Health'), state()]).toEqual([then, end]);
      expect(
        await refusal(game.set((await game.query('Health', { moment: 'now' })).rows[0].id, 'Health.hp', 1)),
      ).toMatch(/Go back to the present/);
      expect(await game.resume()).toMatchObject({ frame: 10, past: null });
      expect(await game.query('Health', { frame: 4 })).toEqual(then);
    });
});
