import { createElement } from 'react';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mount } from '../../../adapters/conformance/play.fixture.js';
import { KOOTAS } from '../../../adapters/koota/versions.fixture.js';
import { watching } from '../host.fixture.js';

describe.each(KOOTAS)('koota $version', ({ version, koota: real, hooks: loadHooks, createWorld: createUnwatched }) => {
  function start() {
    const unwatched = createUnwatched();
    const game = watching();
    const koota = game.libraries.watch('koota', real);
    const { trait, relation } = koota;
    const traits = {
      Position: trait({ x: 0 }),
      Health: trait({ hp: 9 }),
      Frozen: trait(),
      Time: trait({ now: 0 }),
      ChildOf: relation(),
    };
    const createWorld = (...args) => {
      const world = koota.createWorld(...args);
      onTestFinished(() => void (world.isInitialized && world.destroy()));
      return world;
    };
    const world = createWorld(traits.Time);
    Object.assign(game.names, traits);
    return { ...game, ...traits, koota, world, unwatched, createWorld };
  }

  test('traits are listed before they are used, under the source’s name or else a fallback', () => {
    const { host, koota, world, componentsOf } = start();
    koota.trait({ fuel: 1 });
    Object.assign(koota.trait(), { debugName: 'Boss' });
    expect(host.made).toMatchObject([{ world, library: 'koota' }]);
    expect(componentsOf(world).sort()).toEqual([
      'Boss',
      'ChildOf',
      'Frozen',
      'Health',
      'Position',
      'Time',
      'Unnamed_fuel',
    ]);
  });

  test('a world that other code made is reported when the game first uses one of its entities', () => {
    const { host, world, unwatched, Position, usesOf } = start();
    const entity = unwatched.spawn(Position);
    expect(host.made.length).toBe(1);
    expect(usesOf(() => entity.get(Position))).toEqual(['read']);
    expect(usesOf(() => unwatched.query(Position))).toEqual(['query']);
    expect(host.made.map((made) => made.world)).toEqual([world, unwatched]);
  });

  test('a lazy world can be read before it begins, and a destroyed one is reported again when it does', () => {
    const { host, createWorld, Position, adapterOf } = start();
    const world = createWorld({ lazy: true });
    expect(adapterOf(world).reader.archetypes()).toEqual([]);
    world.init();
    world.spawn(Position);
    expect([adapterOf(world).reader.count(), host.made.length]).toEqual([1, 2]);
    world.destroy();
    expect([host.ended, host.made.length]).toEqual([[world], 2]);
    world.init();
    expect(host.made.length).toBe(3);
  });

  test('each call tells the host its use', () => {
    const { host, koota, world, Position, Health, Time, ChildOf, usesOf } = start();
    const [entity, cached] = [world.spawn(Position), koota.createQuery(Position)];
    const calls = {
      query: [
        () => world.query(Position),
        () => world.queryFirst(Health),
        () => world.query(cached),
        () => world.query(ChildOf(entity)),
      ],
      read: [
        () => entity.get(Position),
        () => entity.has(Health),
        () => entity.isAlive(),
        () => entity.targetFor(ChildOf),
        () => entity.targetsFor(ChildOf),
        () => world.get(Time),
        () => world.has(Time),
        () => world.has(entity),
        () => koota.getStore(world, Position),
      ],
      write: [
        () => world.spawn(),
        () => entity.add(Health),
        () => entity.set(Health, { hp: 1 }),
        () => entity.changed(Health),
        () => entity.remove(Health),
        () => entity.destroy(),
        () => world.set(Time, { now: 1 }),
        () => world.remove(Time),
        () => world.add(Time),
        () => world.reset(),
      ],
    };
    for (const [use, list] of Object.entries(calls))
      for (const call of list)
        expect([usesOf(call), host.used[0]?.world === world], String(call)).toEqual([[use], true]);
  });

  test('queries, reads, writes and singletons are learned', () => {
    const { koota, world, Position, Health, Frozen, Time, ChildOf, run, ask } = start();
    const parent = world.spawn(Position, Frozen);
    const child = world.spawn(Position, Health, ChildOf(parent));
    const usage = run(() => {
      world.get(Time);
      world.query(Position, koota.Not(Frozen)).updateEach(() => {});
      world.query(koota.createQuery(koota.Or(Health, Frozen), ChildOf('*')));
    });
    expect(usage.hasWritten).toBe(false);
    run(() => child.set(Health, ({ hp }) => ({ hp: hp - 1 })), usage);
    const answer = ask(usage, world);
    expect([usage.hasWritten, child.get(Health)]).toEqual([true, { hp: 8 }]);
    expect(answer).toMatchObject({ reads: ['Position', 'ChildOf'], writes: ['Health'], resources: ['Time'] });
    expect(answer.queries).toEqual(
      ['Position, !Frozen', '(Health || Frozen), (ChildOf, *)'].map((text) => ({ text, query: text, count: 1 })),
    );
    expect([answer.match(child), answer.match(parent)]).toEqual([{ fails: null }, { fails: 'has Frozen' }]);
    const spawning = run(() => world.spawn(Position({ x: 1 }), ChildOf(parent)));
    expect(ask(spawning, world).writes).toEqual(['Position', 'ChildOf']);
  });

  test('a pair has a link until its target varies, and IsExcluded is a reason', () => {
    const { koota, world, Position, ChildOf, run, ask } = start();
    const [a, b, excluded] = [world.spawn(), world.spawn(), world.spawn(Position, koota.IsExcluded)];
    const child = world.spawn(ChildOf(a));
    const usage = run(() => world.query(ChildOf(b)));
    const { queries, match, idOf } = ask(usage, world);
    expect([queries[0].query, match(child)]).toEqual([
      `(ChildOf, ${idOf(b)})`,
      { fails: `lacks (ChildOf, ${idOf(b)})` },
    ]);
    expect(
      ask(
        run(() => world.query(ChildOf(a)), usage),
        world,
      ).texts,
    ).toEqual(['(ChildOf, ?)']);
    expect(
      ask(
        run(() => world.query(Position)),
        world,
      ).match(excluded),
    ).toEqual({ fails: 'has IsExcluded' });
  });

  test('tracking is a caveat, and asking about it does not use it up', () => {
    const { koota, world, Position, Health, run, ask } = start();
    const [Changed, Removed] = [koota.createChanged(), koota.createRemoved()];
    const [entity, other] = [world.spawn(Position, Health), world.spawn(Health)];
    const usage = run(() => world.query(Changed(Position)));
    entity.set(Position, { x: 2 });
    const { match } = ask(usage, world);
    expect([match(entity), match(other)]).toEqual([
      { fails: null, caveat: 'only if changed(Position)' },
      { fails: 'lacks Position' },
    ]);
    expect([...world.query(Changed(Position))]).toEqual([entity]);
    const removed = ask(
      run(() => world.query(Health, Removed(Position))),
      world,
    );
    expect([removed.match(entity), removed.match(other)]).toEqual([
      { fails: 'has Position' },
      { fails: null, caveat: 'only if removed(Position)' },
    ]);
  });

  if (version === '0.6.6')
    test('a query for a pair’s target is part of the query, and not one of its own', () => {
      const { world, Position, Health, ChildOf, run, ask } = start();
      const [yes, no] = [world.spawn(ChildOf(world.spawn(Health))), world.spawn(ChildOf(world.spawn(Position)))];
      const { texts, match } = ask(
        run(() => world.query(ChildOf(Health))),
        world,
      );
      expect([texts, match(yes), match(no)]).toEqual([
        ['(ChildOf, matching(Health))'],
        { fails: null },
        { fails: 'lacks (ChildOf, matching(Health))' },
      ]);
    });

  test('the result of useQuery counts for the system that goes through it, and hooks count for none', async () => {
    const { world, Position, Health, run, ask } = start();
    const entity = world.spawn(Position, Health);
    const hooks = await loadHooks();
    let result;
    const View = () => {
      result = hooks.useQuery(Position);
      return String(hooks.useTrait(entity, Health).hp);
    };
    const during = await mount(createElement(hooks.WorldProvider, { world }, createElement(View)));
    const moving = run(() => result.updateEach(([position]) => void position.x++));
    expect([ask(moving, world).texts, entity.get(Position)]).toEqual([['Position'], { x: 1 }]);
    world.onChange(Health, () => entity.get(Position));
    let hurting;
    expect(await during(() => (hurting = run(() => entity.set(Health, { hp: 3 }))))).toEqual(['3']);
    expect(ask(hurting, world)).toMatchObject({ reads: [], writes: ['Health'], queries: [] });
  });

  test('watching again wraps the library’s own entity methods, and not the wrappers', () => {
    const first = start();
    const second = watching();
    second.libraries.watch('koota', real);
    const entity = first.world.spawn(first.Position);
    first.host.used.length = 0;
    expect([second.usesOf(() => first.run(() => entity.get(first.Position))), first.host.used]).toEqual([['read'], []]);
    expect([entity.set.length, entity.add.length, first.world.query.name]).toEqual([2, 0, 'query']);
  });

  test('it owns traits, queries and action sets, and not what the game keeps in them', () => {
    const { libraries, koota, world, Position, ChildOf } = start();
    const actions = koota.createActions(() => ({ fire() {} }));
    const entity = world.spawn(Position);
    const owned = [
      world,
      Position,
      ChildOf,
      ChildOf(entity),
      koota.createQuery(Position),
      world.query(Position),
      actions,
      actions(world),
      koota.trait,
    ];
    expect(owned.filter((value) => !libraries.owns(value))).toEqual([]);
    expect([entity, entity.get(Position), actions(world).fire].filter((value) => libraries.owns(value))).toEqual([]);
  });
});
