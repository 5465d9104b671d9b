import { Mesh, Scene } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { constant, playing } from './game.fixture.js';

// PixiJS reads this as it loads.
vi.stubGlobal('navigator', { userAgent: '' });
const { Container } = await import('pixi.js');

const ENGINES = {
  'three.js': { root: () => new Scene(), node: () => new Mesh(), add: 'add', remove: 'remove' },
  PixiJS: { root: () => new Container(), node: () => new Container(), add: 'addChild', remove: 'removeChild' },
};

describe.each(Object.entries(ENGINES))('with %s', (_, { root, node, add, remove }) => {
  /** Each frame fires a bullet, and only the last two live. */
  async function shooting(whenGone = () => {}) {
    const made = await playing();
    const [scene, bullets, selected, all] = [root(), [], new Set(), []];
    const [floor, sky] = [node(), node()];
    scene[add](floor);
    const named = [constant('scene', scene), constant('bullets', bullets), constant('selected', selected)];
    const fire = () => {
      made.reach(...named);
      const mesh = node();
      all.push(mesh);
      bullets.push({ mesh });
      scene[add](mesh);
      if (bullets.length > 2) {
        scene[remove](bullets[0].mesh);
        whenGone(bullets.shift().mesh);
      }
      for (const each of bullets) each.mesh.position.x++;
    };
    made.system('fire', [], fire);
    made.play(3);
    selected.add(floor);
    made.play(2);
    scene[add](sky);
    const drawn = () =>
      scene.children.map((child) => (child === floor ? 'floor' : child === sky ? 'sky' : all.indexOf(child)));
    return { ...made, drawn, bullets, fire };
  }

  test('a rewind puts the nodes of a list in and out of the scene, and leaves scenery that was only selected', async () => {
    const { drawn, leftOut, game, bullets } = await shooting();
    expect([await leftOut(2), drawn(), bullets.map(({ mesh }) => mesh.position.x)]).toEqual([
      [],
      ['floor', 'sky', 0, 1],
      [2, 1],
    ]);
    await game.seek('now');
    expect(drawn()).toEqual(['floor', 3, 4, 'sky']);
  });

  test('so does taking a turn back', async () => {
    const { drawn, adapter, fire } = await shooting();
    adapter.takingBack(fire);
    expect(drawn().toSorted()).toEqual([3, 4, 'floor', 'sky']);
  });

  if (add !== 'addChild') return;

  test('a list with sprites that have been destroyed since is left as it is', async () => {
    const { drawn, leftOut, bullets } = await shooting((sprite) => sprite.destroy());
    expect(await leftOut(2)).toEqual(['bullets: left as it is, since 2 scene objects of that moment no longer exist']);
    expect([drawn(), bullets.map(({ mesh }) => mesh.position.x)]).toEqual([
      ['floor', 3, 4, 'sky'],
      [2, 1],
    ]);
  });
});

test('the nodes that React has mounted stay in their refs and lists', async () => {
  const { system, play, leftOut } = await playing();
  const [ref, meshes, scene] = [{ current: null }, new Set(), new Scene()];
  system('spin', [constant('ref', ref), constant('meshes', meshes)], () => ref.current && ref.current.position.x++);
  play(2);
  const mesh = Object.assign(new Mesh(), { __r3f: {} });
  scene.add(mesh);
  ref.current = mesh;
  meshes.add(mesh);
  play(3);
  expect([await leftOut(3), mesh.position.x]).toEqual([[], 1]);
  expect(await leftOut(1)).toEqual(['meshes: left as it is, since React adds and removes its scene objects']);
  expect([ref.current === mesh, meshes.size, mesh.parent === scene]).toEqual([true, 1, true]);
});

test("entities keep their meshes from a pool that the game's listeners take from", async () => {
  const { system, play, game, world } = await playing();
  const [scene, free] = [new Scene(), Array.from({ length: 4 }, () => new Mesh())];
  const ships = world.with('ship');
  ships.onEntityAdded.subscribe((entity) => {
    entity.mesh = free.pop();
    scene.add(entity.mesh);
  });
  ships.onEntityRemoved.subscribe(({ mesh }) => free.unshift(mesh.removeFromParent()));
  system('replace', [constant('free', free)], () => {
    if (ships.size === 2) world.remove(ships.entities[0]);
    world.add({ ship: true });
  });
  const state = () =>
    [free, ships.entities.map(({ mesh }) => mesh), scene.children.toSorted((a, b) => a.id - b.id)].map((list) =>
      list.map(({ id }) => id),
    );
  const states = Array.from({ length: 6 }, () => play(1) ?? state());
  for (const frame of [3, 1, 5, 'now']) {
    await game.seek(frame);
    expect(state()).toEqual(frame === 'now' ? states[5] : states[frame - 1]);
  }
});
