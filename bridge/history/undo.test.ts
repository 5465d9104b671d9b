import { ChildOf, Name, on, prefab, resource, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { Extra, Frozen, Health, Likes, Position, Score } from '../../ecs/game.fixture.js';
import { attach, refusal } from '../agent/attach.fixture.js';
import { poisoned } from './poisoned.fixture.js';

describe('undo and redo', () => {
  test('take back each kind of edit in turn, and make it again', async () => {
    const { world, game } = await attach();
    const mesh = new (class Mesh {
      turns = 0;
    })();
    world.spawn(Health, Frozen, Extra({ value: mesh }));
    world.resource(Score);
    const state = async () => [
      (await game.query('?Health, ?Frozen, ?Position, ?Owns')).rows,
      world.resource(Score).points,
      mesh.turns,
    ];
    const edits = [
      () => game.set('1', 'Health.hp', 5),
      () => game.spawn({ Position: { x: 2 } }),
      () => game.add('1', { Owns: { 2: { count: 3 } } }),
      () => game.set('1', 'Owns.2.count', 4),
      () => game.remove('1', 'Health'),
      () => game.set('1', 'Extra.value.turns', 8),
      () => game.set(null, 'Score.points', 3),
      () => game.despawn('2'),
    ];
    const states = [await state()];
    for (const edit of edits) states.push(await edit().then(state));
    expect((await game.status()).undo).toBe('despawn #2');
    for (let i = edits.length - 1; i >= 0; i--) expect(await game.undo().then(state)).toEqual(states[i]);
    for (let i = 1; i <= edits.length; i++) expect(await game.redo().then(state)).toEqual(states[i]);
    expect(await refusal(game.redo())).toBe('cannot-undo: There is nothing to redo.');
  });

  test('a despawn is undone with its children, pairs and side effects, while the game has run on', async () => {
    const { world, game, hp } = await poisoned(0);
    const parent = world.spawn(prefab('Statue', Position({ x: 1 }), Frozen), Position({ x: 7 }));
    const child = world.spawn(ChildOf(parent));
    world.remove(parent, Frozen);
    world.add(1, Likes(child));
    world.observe(on.despawn, () => world.resource(Score).points++);
    world.observe(on.spawn, () => JSON.parse('{'));
    world.resource(Score);
    await game.despawn(String(parent));
    await game.step(5);
    await game.undo();
    expect([
      world.sources(parent),
      world.has(1, Likes(child)),
      world.get(parent, Position).x,
      world.has(parent, Frozen),
    ]).toEqual([[child], true, 7, false]);
    expect([world.resource(Score).points, hp()]).toEqual([0, 95]);
  });

  test('an entity whose slot has been taken comes back under a new id, and one that is gone cannot be undone', async () => {
    const { world, game } = await poisoned(0);
    await game.set('1', 'Health.hp', 5);
    await game.despawn('1');
    const squatter = world.spawn(Position);
    await game.undo();
    await game.undo();
    const hero = world.query(Name).single();
    expect([hero === 1, world.get(hero, Health).hp, world.componentsOf(squatter)]).toEqual([false, 100, [Position]]);
    world.despawn(hero);
    expect(await refusal(game.redo())).toMatch(
      /^cannot-undo: Cannot redo "set Health.hp on "Hero" \(#1\)". #\d+ is gone/,
    );
  });
});

describe('an undo leaves the rest of the world as it is', () => {
  test('inside objects that the game has changed since', async () => {
    const Stats = resource('Stats');
    const { world, game } = await attach();
    const shared = { n: 0 };
    world.spawnMany(2, Extra({ value: shared }));
    world.setResource(Stats, { kills: 0, time: 0 });
    world.observe(on.despawn, () => world.resource(Stats).kills++);
    world.system('clock', () => [world.resource(Stats).time++, shared.n++]);
    await game.despawn('1');
    await game.step(50);
    await game.undo();
    expect([world.resource(Stats), shared.n, world.get(1, Extra).value === shared]).toEqual([
      { kills: 0, time: 50 },
      50,
      true,
    ]);
  });

  test("when it puts a prefab's tag back", async () => {
    const { world, game } = await attach();
    world.spawn(prefab('Imp', Position({ x: 3 })), Position({ x: 9 }));
    await game.remove('1', 'Imp');
    await game.undo();
    expect([world.componentsOf(1).length, world.get(1, Position).x]).toEqual([2, 9]);
  });

  test('and takes back resources that the edit made or replaced', async () => {
    const Mode = resource('Mode');
    const { world, game } = await attach();
    world.setResource(Mode, { is: 'playing' });
    world.observe(on.spawn, () => [world.setResource(Mode, { is: 'over' }), world.resource(Score).points++]);
    await game.spawn();
    await game.undo();
    expect([world.resource(Mode).is, world.hasResource(Score)]).toEqual(['playing', false]);
    await game.redo();
    expect([world.resource(Mode).is, world.resource(Score).points]).toEqual(['over', 1]);
  });
});

describe("undo counts towards history's budget", () => {
  /** A world of moving entities, and 600 more that also have Health. */
  async function crowd(count, megabytes) {
    const world = new World();
    world.spawnMany(count, Position);
    world.spawnMany(600, Position, Health);
    world.system('move', () => world.query(Position).each((_, position) => position.x++));
    return attach(world, { via: 'port', history: { megabytes, everySystem: true } });
  }

  async function undoAll(game) {
    let steps = 0;
    for (; (await game.status()).undo !== null; steps++) await game.undo();
    return steps;
  }

  test.each([
    ['a large edit', 'Position', 'Position.y'],
    ['a small edit', Array.from({ length: 400 }, (_, i) => String(i + 1)), 'Position.y'],
  ])('for %s, so that the oldest steps and frames make way', async (_, which, path) => {
    const { world, game } = await crowd(3000, 2);
    await game.step(160);
    const before = await game.timeline();
    for (let value = 1; value <= 20; value++) await game.editMany(which, { kind: 'set', path, value });
    await game.step(160);
    const after = await game.timeline();
    expect(after.megabytes).toBeLessThanOrEqual(2);
    expect(after.last - after.first).toBeLessThan(0.7 * (before.last - before.first));
    const steps = await undoAll(game);
    expect([steps > 1, steps < 20, world.get(1, Position).y]).toEqual([true, true, 20 - steps]);
  });

  test('for values inside an object, also when the budget is lowered', async () => {
    const { world, game } = await attach(new World(), { via: 'port' });
    world.spawn(Extra({ value: { text: '' } }));
    for (const letter of 'abcdefghij') await game.set('1', 'Extra.value.text', letter.repeat(100_000));
    await game.setBudget(1);
    expect([await undoAll(game), world.get(1, Extra).value.text[0]]).toEqual([2, 'h']);
  });

  test('and an edit of a few keeps none of the rest of the world', async () => {
    const { world, game } = await crowd(20_000, 4);
    for (let value = 1; value <= 10; value++) {
      await game.editMany('Health', { kind: 'set', path: 'Health.hp', value });
      await game.step(5);
    }
    expect([await undoAll(game), world.get(20_600, Health).hp]).toEqual([10, 100]);
  });

  test('but one edit that is too large can be undone while history has its frame', async () => {
    const { world, game } = await crowd(3000, 0.25);
    await game.editMany('Position', { kind: 'set', path: 'Position.y', value: 7 });
    await game.undo();
    expect(world.get(1, Position).y).toBe(0);
    await game.redo();
    await game.step(30);
    expect([(await game.status()).undo, (await game.timeline()).fault]).toEqual([null, null]);
  });
});
