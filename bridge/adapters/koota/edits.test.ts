import { fromKoota } from 'tickscope/koota';
import { describe, expect, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';
import { KOOTAS } from './versions.fixture.js';

describe.each(KOOTAS)('koota $version', ({ koota, createWorld }) => {
  const { ordered, relation, trait } = koota;
  const Name = trait({ value: '' });
  const ChildOf = relation({ exclusive: true, autoDestroy: 'orphan' });
  const Children = ordered(ChildOf);
  const Owns = relation({ store: { count: 0, tags: () => [] } });
  const Likes = relation({ store: () => ({ how: 0 }) });
  const Carries = relation({ autoDestroy: 'target' });
  const Follows = relation({ exclusive: true, store: { zoom: 0 } });
  const components = { Name, ChildOf, Children, Owns, Likes, Carries, Follows };

  async function inspected(fill) {
    const world = createWorld();
    const made = fill(world);
    const options = { via: 'postMessage', history: { everySystem: true } };
    return { ...(await attach(fromKoota(koota, world, { components }), options)), ...made, world };
  }

  /** The parent is #1, and its children are #2 to #4, listed as c, a, b. */
  const family = () =>
    inspected((world) => {
      const parent = world.spawn(Children, Name({ value: 'parent' }));
      const children = ['a', 'b', 'c'].map((value) => world.spawn(Name({ value }), ChildOf(parent)));
      parent.get(Children).moveTo(children[2], 0);
      return { parent, children };
    });
  const named = (world, name) => world.query(Name).find((entity) => entity.get(Name).value === name);
  const namesUnder = (parent) =>
    Array.from(parent.get(Children), (child) => (child.isAlive() ? child.get(Name).value : 'dead')).join('');

  test('a clone has an ordered list of its own, and a cloned child joins its parent', async () => {
    const { game, world, parent } = await family();
    const clone = Number(await game.clone('1'));
    world.spawn(Name({ value: 'd' }), ChildOf(clone));
    await game.clone('2');
    expect([namesUnder(parent), namesUnder(clone)]).toEqual(['caba', 'd']);
    await game.undo();
    expect(namesUnder(parent)).toBe('cab');
  });

  test.each(['1', '2', '4'])('undoing the despawn of #%s brings back the same handles, in order', async (id) => {
    const { game, world, parent, children } = await family();
    const list = parent.get(Children);
    await game.despawn(id);
    for (const step of ['undo', 'redo', 'undo']) await game[step]();
    expect([namesUnder(parent), children.map((child) => child.isAlive())]).toEqual(['cab', [true, true, true]]);
    expect(parent.get(Children)).toBe(list);
    list.push(world.spawn(Name({ value: 'd' })));
    expect([namesUnder(parent), world.query(ChildOf(parent)).length]).toEqual(['cabd', 4]);
  });

  test.each(['1', '2'])('the order also holds when the ids of #%s have gone to others', async (id) => {
    const { game, world } = await family();
    await game.despawn(id);
    for (let i = 0; i < 4; i++) world.spawn();
    for (const step of ['undo', 'redo', 'undo']) await game[step]();
    const parent = named(world, 'parent');
    parent.get(Children).push(world.spawn(Name({ value: 'd' })));
    expect([namesUnder(parent), named(world, 'd').targetFor(ChildOf)]).toEqual(['cabd', parent]);
  });

  test("an undo gives back a handle whose id only edits have used since, and revives none of the game's", async () => {
    const { game, world, children } = await family();
    await game.despawn('2');
    await game.spawn({});
    await game.undo();
    await game.undo();
    await game.despawn('3');
    const passing = world.spawn();
    passing.destroy();
    await game.undo();
    named(world, 'b').destroy();
    world.spawn();
    expect([children[0], children[1], passing].map((entity) => entity.isAlive())).toEqual([true, false, false]);
  });

  test('an undo keeps the children that the game has added since, and drops those that it has destroyed', async () => {
    const { game, world, parent, children } = await family();
    await game.despawn('2');
    world.spawn(Name({ value: 'd' }), ChildOf(parent));
    children[1].destroy();
    await game.undo();
    expect(namesUnder(parent)).toBe('cad');
  });

  test('an ordered list can be put in another order, and takes nothing else', async () => {
    const { game, world, parent, children } = await family();
    const [list, heard] = [parent.get(Children), []];
    world.onChange(Children, (entity) => heard.push(namesUnder(entity)));
    await game.set('1', 'Children', children);
    for (const [path, value] of [
      ['Children', children.slice(1)],
      ['Children.0', children[1]],
    ])
      expect(await refusal(game.set('1', path, value))).toMatch(/Children takes its own 3 entities in any order/);
    await game.undo();
    expect(heard).toEqual(['abc', 'cab']);
    await game.remove('1', 'Children');
    await game.undo();
    expect(namesUnder(parent)).toBe('cab');
    expect(parent.get(Children)).toBe(list);
  });

  test('listeners hear each edit, undo and redo once, and that of a pair with its target', async () => {
    const { game, world, gold, hero } = await inspected((world) => {
      const [gold, wood] = [world.spawn(), world.spawn()];
      return { gold, hero: world.spawn(Name, Owns(gold, { tags: ['a'] }), Owns(wood), Likes(gold)) };
    });
    const heard = [];
    for (const [name, part] of Object.entries({ Name, Owns, Likes }))
      for (const kind of ['onAdd', 'onChange', 'onRemove'])
        world[kind](part, (_, target) => heard.push(`${kind} ${name} ${target ?? ''}`.trim()));
    for (const [edit, ...expected] of [
      [() => game.set('3', 'Name.value', 'Hero'), ...Array(3).fill(['onChange Name'])],
      [() => game.set('3', 'Owns.1.count', 7), ...Array(3).fill(['onChange Owns 1'])],
      [() => game.set('3', 'Owns.1.tags.0', 'b'), ...Array(3).fill(['onChange Owns 1'])],
      [() => game.set('3', 'Likes.1.value.how', 2), ...Array(3).fill(['onChange Likes 1'])],
      [() => game.add('3', { Owns: { 3: { count: 1 } } }), ['onAdd Owns 3'], ['onRemove Owns 3'], ['onAdd Owns 3']],
      [
        () => game.add('3', { Likes: { 2: { value: { how: 1 } } } }),
        ['onAdd Likes 2'],
        ['onRemove Likes 2'],
        ['onAdd Likes 2'],
      ],
      [() => game.remove('3', 'Name'), ['onRemove Name'], ['onAdd Name'], ['onRemove Name']],
    ]) {
      const all = [];
      for (const step of [edit, () => game.undo(), () => game.redo()])
        all.push(await step().then(() => heard.splice(0)));
      expect(all).toEqual(expected);
    }
    expect([hero.get(Owns(gold)), hero.get(Likes(gold))]).toEqual([{ count: 7, tags: ['b'] }, { how: 2 }]);
  });

  test('undoing a clone or a spawn spares what they carried, and undoing a despawn brings it back', async () => {
    const { game, sword, hero } = await inspected((world) => {
      const sword = world.spawn();
      return { sword, hero: world.spawn(Carries(sword)) };
    });
    for (const edit of [() => game.clone('2'), () => game.spawn({ Carries: { 1: {} } }), () => game.despawn('2')]) {
      await edit();
      await game.undo();
      expect([sword.isAlive(), hero.targetsFor(Carries), (await game.status()).entities]).toEqual([true, [sword], 2]);
    }
  });

  test("the world's own pairs are a resource that can be edited", async () => {
    const { game, world, hero, boss } = await inspected((world) => {
      const [hero, boss] = [world.spawn(), world.spawn()];
      world.add(Follows(hero, { zoom: 1 }), Owns(hero, { count: 1 }), Owns(boss, { count: 2 }));
      return { hero, boss };
    });
    const heard = [];
    world.onChange(Follows, (_, target) => heard.push(target));
    expect((await game.resources()).values).toEqual({
      Follows: { 1: { zoom: 1 } },
      Owns: { 1: { count: 1, tags: [] }, 2: { count: 2, tags: [] } },
    });
    await game.set(null, 'Follows.1.zoom', 3);
    expect([world.get(Follows(hero)), heard]).toEqual([{ zoom: 3 }, [hero]]);
    await game.set(null, 'Follows', { 2: { zoom: 5 } });
    expect([world.get(Follows(hero)), world.get(Follows(boss))]).toEqual([undefined, { zoom: 5 }]);
    for (const [value, error] of [
      [{ 9: {} }, /no such entity/],
      [{ 1: {}, 2: {} }, /exclusive/],
      [{ 1: { zoom: 'far' } }, /Follows.zoom takes a number/],
      [3, /takes its targets as/],
    ])
      expect(await refusal(game.set(null, 'Follows', value))).toMatch(error);
    await game.undo();
    await game.undo();
    await game.despawn('1');
    await game.undo();
    expect([world.get(Follows(hero)).zoom, ...[hero, boss].map((each) => world.get(Owns(each)).count)]).toEqual([
      1, 1, 2,
    ]);
  });

  test("the world's own pairs are rewound", async () => {
    const { game, scope, world, targets } = await inspected((world) => ({ targets: [world.spawn(), world.spawn()] }));
    let frame = 0;
    const tick = scope.schedule(() => {
      const target = targets[++frame > 3 ? 1 : 0];
      world.add(Follows(target), Owns(target));
      world.set(Follows(target), { zoom: frame });
      world.get(Owns(target)).tags.push(frame);
    });
    for (let i = 0; i < 5; i++) tick();
    const state = () =>
      targets.map((target) => [world.get(Follows(target))?.zoom, world.get(Owns(target))?.tags.join('')]);
    const states = [];
    for (const to of [2, 4, 0, 'now']) states.push(await game.seek(to).then(state));
    expect(states.map((each) => each.flat().join())).toEqual(['2,12,,', ',123,4,4', ',,,', ',123,5,45']);
  });
});
