import { anyOf, anyRelation, ChildOf, shared, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { Health, Likes, Position, Team } from '../../../ecs/game.fixture.js';
import { fromNative } from './native-adapter.js';
import { objectsIn } from './world-state.fixture.js';

const Layer = shared('Layer', t.u16());

/** A world whose one system counts the queries that `build` makes, from a number that goes up with each frame. */
function building(build) {
  const world = new World();
  world.spawnMany(50, Position);
  world.system('build', () => {
    for (const query of [build(world.query(Health), world.frame + 1, world)].flat()) query.count();
  });
  const { reader, schedule } = fromNative(world);
  const play = (frames) => {
    for (let i = 0; i < frames; i++) world.tick(1);
    return reader.structure();
  };
  return { world, schedule, play, queries: () => schedule.systems()[0].queries };
}

describe("a query that is built in a system's body", () => {
  const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
  const afterDisposing = (query, _, world) => {
    query.dispose();
    return world.query(Health);
  };

  test.each([
    ['Health, (ChildOf, #1)', (query) => query.with(ChildOf(1))],
    ['Health, (ChildOf, ?)', (query, n) => query.with(ChildOf(n))],
    ['Health, !(Likes, ?)', (query, n) => query.without(...upTo(n).map((target) => Likes(target)))],
    ['Health, ((Likes, ?))', (query, n) => query.with(anyOf(...upTo(n).map((target) => Likes(target))))],
    ['Health, (*, ?)', (query, n) => query.with(anyRelation(n))],
    ['Health, (ChildOf, ?), changed(Health)', (query, n) => query.with(ChildOf(n)).changed(Health)],
    ['Health, (Team == red), (ChildOf, ?)', (query, n) => query.with(Team('red'), ChildOf(n))],
    ['Health, (Layer == ?)', (query, n) => query.with(Layer(n))],
    ['Health', afterDisposing],
  ])('is learned once, as %s', (text, build) => {
    const { play, queries } = building(build);
    const structure = play(10);
    expect([play(30), queries().map((query) => query.text)]).toEqual([structure, [text]]);
  });

  test.each([
    ['with', (query, n) => query.with(ChildOf(n))],
    ['without', (query, n) => query.without(Likes(n))],
    ['a filter', (query, n) => query.with(anyRelation(n)).changed(Health)],
    ['world.query', (_, n, world) => world.query(Health, Likes(n))],
  ])('is not kept by the world when it names a target through %s', (_, build) => {
    const { world, play } = building(build);
    const heldAfter = (frames) => {
      play(frames);
      return objectsIn(world).length;
    };
    expect(heldAfter(10)).toBe(heldAfter(30));
  });

  test('is listed for each of a few shared values', () => {
    const { play, queries } = building((query) => ['red', 'blue'].map((team) => query.with(Team(team))));
    play(2);
    expect(queries().map(({ query }) => query)).toEqual(['Health, (Team == red)', 'Health, (Team == blue)']);
  });

  test('counts as a change when it is first seen, and when it first varies', () => {
    const { play } = building((query, n) => query.with(ChildOf(n)));
    const [before, seen, varied, later] = [0, 1, 1, 1].map(play);
    expect([seen - before, varied - seen, later - varied]).toEqual([1, 1, 0]);
  });

  test.each([
    ['(ChildOf, ?)', ChildOf],
    ['(Layer == ?)', Layer],
  ])('may match an entity with any %s, and cannot be run by a viewer', (term, make) => {
    const { world, schedule, play, queries } = building((query, n) => query.with(make(n)));
    const entities = [world.spawn(Health, make(5)), world.spawn(Health)];
    play(10);
    expect(entities.flatMap((entity) => schedule.matching(entity))).toMatchObject([
      { fails: null, caveat: `only if ${term}` },
      { fails: `lacks ${term}`, caveat: undefined },
    ]);
    expect(queries()).toMatchObject([{ query: null, count: null }]);
  });
});
