import * as real04 from 'bitecs';
import * as realLegacy from 'bitecs/legacy';
import { fromBitecs } from 'tickscope/bitecs';
import { describe, expect, test } from 'vitest';
import { loadOldBitecs, OLD_VERSIONS } from '../../../adapters/bitecs/old/copies.fixture.js';
import { attach } from '../../../agent/attach.fixture.js';
import { watching } from '../host.fixture.js';

describe('bitecs 0.4', () => {
  function start() {
    const game = watching();
    const bitecs = game.libraries.watch('bitecs', real04);
    const components = {
      Position: { x: [] },
      Health: { hp: [] },
      Frozen: {},
      Boss: {},
      ChildOf: bitecs.createRelation(),
    };
    Object.assign(game.names, components);
    const world = bitecs.createWorld();
    return { ...game, ...components, bitecs, world, spawn: (...parts) => bitecs.addEntity(world, ...parts) };
  }

  test('a world is reported as it is made, and components are listed once they have reached the library', () => {
    const { host, bitecs, names, world, spawn, Position, Frozen, componentsOf } = start();
    expect(host.made).toMatchObject([{ world, library: 'bitecs' }]);
    names.Speed = bitecs.soa({ value: [] });
    bitecs.soa({ fuel: [] });
    spawn(Position);
    bitecs.query(world, [bitecs.Not(Frozen)]);
    expect(componentsOf(world).sort()).toEqual(['ChildOf', 'Frozen', 'Position', 'Speed', 'Unnamed_fuel']);
    bitecs.deleteWorld(world);
    expect(host.ended).toEqual([world]);
  });

  test('the stores that a relation makes for its targets are not components', () => {
    const { bitecs, names, world, spawn, componentsOf } = start();
    names.Owes = bitecs.createRelation(bitecs.withStore(() => bitecs.soa({ amount: [] })));
    for (let i = 0; i < 600; i++) spawn(names.Owes(spawn()));
    names.Late = bitecs.soa({ x: [] });
    expect(componentsOf(world).sort()).toEqual(['ChildOf', 'Late', 'Owes']);
  });

  test('each call tells the host its use, once in a run', () => {
    const { bitecs, world, spawn, Position, Health, ChildOf, usesOf } = start();
    const eid = spawn(Position);
    const calls = {
      query: [['query', [Position]], ['getAllEntities']],
      read: [
        ['hasComponent', eid, Health],
        ['getComponent', eid, Position],
        ['entityExists', eid],
        ['getEntityComponents', eid],
        ['getRelationTargets', eid, ChildOf],
        ['commitRemovals'],
      ],
      write: [
        ['addEntity'],
        ['addPrefab'],
        ['addComponent', eid, Health],
        ['addComponents', eid, [Health]],
        ['setComponent', eid, Health, {}],
        ['removeComponent', eid, Health],
        ['removeComponents', eid, Health],
        ['removeEntity', eid],
        ['resetWorld'],
      ],
    };
    for (const [use, list] of Object.entries(calls))
      for (const [name, ...args] of list)
        expect(
          usesOf(() => [1, 2].map(() => bitecs[name](world, ...args))),
          name,
        ).toEqual([use]);
  });

  test('a system’s queries, reads and writes are learned, with links that give the same entities', async () => {
    const { bitecs, world, spawn, Position, Health, Frozen, Boss, ChildOf, run, ask, adapterOf } = start();
    const { Not, Or, query, set } = bitecs;
    const parent = spawn(Position, Boss);
    const [child, frozen] = [spawn(Position, Health, ChildOf(parent)), spawn(Position, Health, Frozen)];
    const lists = [
      [Position, Not(Frozen)],
      [Or(Boss), Position, Or(Frozen)],
      [ChildOf('*')],
      [Health, ChildOf(parent)],
    ];
    const usage = run(() => {
      for (const terms of lists) query(world, terms);
      bitecs.addComponent(world, child, set(Health, {}));
    });
    const answer = ask(usage, world);
    expect([usage.hasWritten, answer.reads, answer.writes]).toEqual([true, ['Position', 'ChildOf'], ['Health']]);
    expect(answer.queries.map(({ text, count }) => [text, count])).toEqual([
      ['Position, !Frozen', 2],
      ['(Boss || Frozen), Position', 2],
      ['(ChildOf, *)', 1],
      [`Health, (ChildOf, ${answer.idOf(parent)})`, null],
    ]);
    expect(answer.queriesOf(frozen)).toEqual(['(Boss || Frozen), Position']);
    const { game } = await attach(adapterOf(world), { via: 'postMessage' });
    for (const [i, terms] of lists.entries())
      expect((await game.query(answer.queries[i].query)).total).toBe(query(world, terms).length);
  });

  test('whether an entity matches is what bitecs itself says', () => {
    const { bitecs, names, world, spawn, Position, Health, Frozen, Boss, ChildOf, run, ask } = start();
    const { And, Not, Or, Wildcard, query } = bitecs;
    const [parent, prefab] = [spawn(Position), bitecs.addPrefab(world)];
    bitecs.addComponent(world, prefab, Position);
    names.Holds = bitecs.createRelation();
    const child = spawn(Health, ChildOf(parent));
    const all = [parent, prefab, child, spawn(Boss, Frozen, ChildOf(child)), spawn(Position, names.Holds('gold'))];
    const lists = [
      [Position],
      [Not(Frozen, Health)],
      [And(Boss, Frozen)],
      [Or(And(Boss, Frozen), Health)],
      [Not(ChildOf(parent))],
      [Wildcard(child)],
      [Wildcard(ChildOf)],
      [names.Holds('gold')],
      [ChildOf],
    ];
    for (const terms of lists) {
      const { match, texts } = ask(
        run(() => query(world, terms)),
        world,
      );
      const matching = all.filter((eid) => match(eid).fails === null);
      expect(matching, texts[0]).toEqual(all.filter((eid) => query(world, terms).includes(eid)));
    }
    const { match, queries } = ask(
      run(() => query(world, [Position, Not(Frozen)])),
      world,
    );
    expect([match(prefab), match(child), match(parent)]).toEqual([
      { fails: 'has Prefab' },
      { fails: 'lacks Position' },
      { fails: null },
    ]);
    expect(queries).toMatchObject([{ query: 'Position, !Frozen, !Prefab', count: 2 }]);
  });

  test('queries that differ only in their targets are one, however many targets they name', () => {
    const { bitecs, world, spawn, Position, ChildOf, run, ask } = start();
    const parents = Array.from({ length: 50 }, () => spawn(Position));
    const child = spawn(Position, ChildOf(parents[0]));
    const usage = run(() => {
      for (const [i, parent] of parents.entries()) {
        bitecs.query(world, [Position, ChildOf(parent)]);
        bitecs.query(world, [bitecs.Or(...parents.slice(i).map(ChildOf))]);
      }
    });
    const { queries, match } = ask(usage, world);
    expect(queries).toEqual(
      ['Position, (ChildOf, ?)', '((ChildOf, ?))'].map((text) => ({ text, query: null, count: null })),
    );
    expect([match(child), match(parents[0])]).toEqual([
      { fails: null, caveat: 'only if (ChildOf, ?)' },
      { fails: 'lacks (ChildOf, ?)' },
    ]);
  });

  test('a system that makes up a query in every frame is remembered only so far, and the answer says so', () => {
    const { bitecs, world, spawn, Position, run, ask } = start();
    const eid = spawn(Position);
    let usage;
    for (let i = 0; i < 100; i++) usage = run(() => bitecs.query(world, [{}]), usage);
    const { queries, match } = ask(usage, world);
    expect([queries.length, match(eid)]).toEqual([32, { fails: null, caveat: 'only by a query that is not listed' }]);
  });

  test('each world has its own answers, and clear forgets them', () => {
    const { bitecs, world, spawn, Position, Health, run, ask } = start();
    const [eid, other] = [spawn(Position), bitecs.createWorld()];
    const usage = run(() => {
      bitecs.hasComponent(world, eid, Position);
      bitecs.query(other, [Health]);
      bitecs.hasComponent(other, eid, Position);
      bitecs.addEntity(other);
    });
    expect([ask(usage, world).reads, ask(usage, world).match(eid), ask(usage, other).reads]).toEqual([
      ['Position'],
      undefined,
      ['Health', 'Position'],
    ]);
    usage.clear();
    expect([usage.hasWritten, ask(usage, other).reads]).toEqual([false, []]);
    expect(
      ask(
        run(() => bitecs.query(other, [Health]), usage),
        other,
      ).texts,
    ).toEqual(['Health']);
  });

  test('an adapter of the game’s own keeps its names and its list, and the source names the rest', () => {
    const { bitecs, world, spawn, Position, Health, run, ask } = start();
    spawn(Position, Health);
    const adapter = { ...fromBitecs(bitecs, world, { components: { Place: Position } }) };
    expect(
      ask(
        run(() => bitecs.query(world, [Position, Health])),
        world,
        adapter,
      ).texts,
    ).toEqual(['Place, Health']);
    expect(adapter.reader.components().map(({ name }) => name)).toEqual(['Place', 'Health']);
  });

  test('a bad call fails with the library’s own error', () => {
    const { bitecs, world, run } = start();
    const real = { ...real04 };
    const errorOf = (call) => {
      try {
        run(call);
      } catch (error) {
        return error.message;
      }
    };
    for (const [name, ...args] of [
      ['query'],
      ['query', world, [undefined]],
      ['query', {}, []],
      ['addComponent', world, 9, null],
      ['hasComponent', 3],
    ]) {
      expect(errorOf(() => real[name](...args))).toBeTypeOf('string');
      expect(errorOf(() => bitecs[name](...args))).toBe(errorOf(() => real[name](...args)));
    }
  });

  test('legacy’s components and queries belong to the worlds of 0.4', () => {
    const { libraries, bitecs, names, world, spawn, Position, Frozen, run, ask, usesOf, componentsOf } = start();
    const legacy = libraries.watch('bitecs/legacy', realLegacy);
    names.Fuel = legacy.defineComponent({ litres: legacy.Types.f32 }, 10);
    const moving = legacy.defineQuery([Position]);
    const [entered, thawed] = [legacy.enterQuery(moving), legacy.defineQuery([Position, legacy.Not(Frozen)])];
    expect(componentsOf(world).sort()).toEqual(['ChildOf', 'Frozen', 'Fuel', 'Position']);
    entered(world);
    const eid = spawn(Position);
    const usage = run(() => {
      expect([[...moving(world)], entered(world)]).toEqual([[eid], [eid]]);
      legacy.addComponent(world, names.Fuel, eid);
    });
    expect(ask(usage, world)).toMatchObject({ texts: ['Position', 'entered(Position)'], writes: ['Fuel'] });
    expect(usesOf(() => legacy.hasComponent(world, Position, eid))).toEqual(['read']);
    const prefab = bitecs.addPrefab(world);
    bitecs.addComponent(world, prefab, Position);
    expect([[...moving(world)], ask(usage, world).match(prefab)]).toEqual([[eid], { fails: 'has Prefab' }]);
    const { match } = ask(
      run(() => expect(thawed(world)).toEqual([])),
      world,
    );
    expect(match(eid)).toEqual({ fails: 'lacks Not(Frozen), which bitecs takes for a component' });
  });
});

describe.each(OLD_VERSIONS)('bitecs %s', (version) => {
  function start() {
    const game = watching();
    const bitecs = game.libraries.watch('bitecs', loadOldBitecs(version));
    const define = (schema) => bitecs.defineComponent(schema, 100);
    const components = {
      Position: define({ x: 'f32' }),
      Homing: define({ target: bitecs.Types.eid }),
      Frozen: define(),
    };
    const world = bitecs.createWorld({}, 100);
    Object.assign(game.names, components);
    const spawn = (...parts) => {
      const eid = bitecs.addEntity(world);
      for (const part of parts) bitecs.addComponent(world, part, eid);
      return eid;
    };
    return { ...game, ...components, bitecs, world, spawn };
  }

  test('components that no entity has had are listed, and Types.eid is a link', () => {
    const { world, adapterOf } = start();
    expect(adapterOf(world).reader.components()).toMatchObject([
      { name: 'Position' },
      { name: 'Homing', fields: [{ name: 'target', link: true }] },
      { name: 'Frozen', kind: 'tag' },
    ]);
  });

  test('enter and exit queries give what they would without the watcher, and are caveats', () => {
    const { bitecs, world, spawn, Position, Frozen, run, ask } = start();
    const query = bitecs.defineQuery([Position, bitecs.Not(Frozen)]);
    const [entered, exited] = [bitecs.enterQuery(query), bitecs.exitQuery(query)];
    query(world);
    const [moving, frozen] = [spawn(Position), spawn(Position)];
    const usage = run(() => expect(entered(world)).toEqual([moving, frozen]));
    bitecs.addComponent(world, Frozen, frozen);
    run(() => expect(exited(world)).toEqual([frozen]), usage);
    const { texts, match } = ask(usage, world);
    expect(texts).toEqual(['entered(Position, !Frozen)', 'exited(Position, !Frozen)']);
    expect([match(moving), match(frozen)]).toEqual([
      { fails: null, caveat: 'only if entered(Position, !Frozen)' },
      { fails: 'has Frozen' },
    ]);
    expect(
      ask(
        run(() => exited(world)),
        world,
      ).match(frozen),
    ).toEqual({ fails: null, caveat: 'only if exited(Position, !Frozen)' });
  });

  test('the functions that take a query find it', () => {
    const { bitecs, world, spawn, Position, run, ask } = start();
    const changed = bitecs.defineQuery([bitecs.Changed(Position)]);
    const eid = spawn(Position);
    changed(world);
    Position.x[eid] = 4;
    const usage = run(() => expect(changed(world, false)).toEqual([eid]));
    bitecs.resetChangedQuery(world, changed);
    expect(changed(world, false)).toEqual([]);
    expect(ask(usage, world).match(eid)).toEqual({ fails: null, caveat: 'only if changed(Position)' });
  });

  test('each call tells the host its use', () => {
    const { bitecs, world, spawn, Position, Frozen, usesOf } = start();
    const eid = spawn(Position);
    const query = bitecs.defineQuery([Position]);
    const calls = [
      [() => query(world), 'query'],
      [() => bitecs.hasComponent(world, Position, eid), 'read'],
      [() => bitecs.getEntityComponents(world, eid), 'read'],
      [() => bitecs.addComponent(world, Frozen, eid), 'write'],
      [() => bitecs.removeComponent(world, Frozen, eid), 'write'],
      [() => bitecs.removeEntity(world, eid), 'write'],
    ];
    expect(calls.map(([call]) => usesOf(call))).toEqual(calls.map(([, use]) => [use]));
  });

  test('defineSystem is seen through', () => {
    const { bitecs, libraries, world } = start();
    const move = () => {};
    const system = bitecs.defineSystem(bitecs.defineSystem(move));
    expect([system(world), libraries.unwrap(system), libraries.unwrap(move), libraries.unwrap(7)]).toEqual([
      world,
      move,
      move,
      7,
    ]);
  });
});

test('a serializer of bitecs 0.3 reads its world, and a deserializer writes', () => {
  const { libraries, usesOf } = watching();
  const bitecs = libraries.watch('bitecs', loadOldBitecs());
  const [world, Position] = [bitecs.createWorld(), bitecs.defineComponent({ x: 'f32' })];
  bitecs.addComponent(world, Position, bitecs.addEntity(world));
  const [save, load] = [bitecs.defineSerializer([Position], 999), bitecs.defineDeserializer([Position])];
  expect(usesOf(() => load(world, save(world)))).toEqual(['read', 'write']);
});
