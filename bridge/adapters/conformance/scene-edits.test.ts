import * as bitecs from 'bitecs';
import { World } from 'miniplex';
import { Group, Mesh, Scene } from 'three';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { KOOTAS } from '../koota/versions.fixture.js';
import { play } from './play.fixture.js';

globalThis.navigator ??= { userAgent: '' };
const { Container, Sprite } = await import('pixi.js');

// Each game has ships with a scene object. `come` is given the object that a new ship has, and gives the one it is to have.

const onBitecs = (heard) => (come, go) => {
  const [world, Ship, View] = [bitecs.createWorld(), {}, { node: [] }];
  const listened = heard === 'View' ? View : Ship;
  bitecs.observe(world, bitecs.onAdd(listened), (eid) => {
    View.node[eid] = come(View.node[eid]);
    bitecs.addComponent(world, eid, View);
  });
  bitecs.observe(world, bitecs.onRemove(listened), (eid) => go(View.node[eid]));
  return {
    heard,
    path: 'View.node',
    adapter: () => fromBitecs(bitecs, world, { components: { Ship, View } }),
    spawn: (node) => {
      const eid = bitecs.addEntity(world);
      View.node[eid] = node;
      bitecs.addComponents(world, eid, View, Ship);
    },
    nodes: () => Array.from(bitecs.query(world, [Ship, View]), (eid) => View.node[eid]),
  };
};

const onKoota = (isNested) => (come, go) => {
  const { koota, createWorld } = KOOTAS.at(-1);
  const [world, Ship] = [createWorld(), koota.trait()];
  const View = isNested ? koota.trait({ parts: () => [] }) : koota.trait(() => null);
  const nodeOf = (entity) => (isNested ? entity.get(View)?.parts[0] : entity.get(View));
  const viewOf = (node) => View(isNested ? { parts: [node] } : node);
  world.onAdd(Ship, (entity) => {
    const node = come(nodeOf(entity));
    if (isNested && entity.has(View)) entity.get(View).parts[0] = node;
    else if (node) entity.add(viewOf(node));
  });
  world.onRemove(isNested ? View : Ship, (entity) => entity.has(View) && go(nodeOf(entity)));
  return {
    heard: isNested ? undefined : 'Ship',
    path: isNested ? 'View.parts.0' : 'View',
    adapter: () => fromKoota(koota, world, { components: { Ship, View } }),
    spawn: (node) => (node ? world.spawn(Ship, viewOf(node)) : world.spawn(Ship)),
    nodes: () => world.query(Ship, View).map(nodeOf),
  };
};

const onMiniplex = (assigns) => (come, go) => {
  const world = new World();
  world.with('Ship').onEntityAdded.subscribe((entity) => {
    const node = come(assigns ? entity.View?.node : entity.View);
    if (assigns) entity.View = { node };
    else world.addComponent(entity, 'View', node);
  });
  const nodeOf = ({ View }) => (assigns ? View.node : View);
  world.with('Ship').onEntityRemoved.subscribe((entity) => go(nodeOf(entity)));
  return {
    heard: 'Ship',
    path: assigns ? 'View.node' : 'View',
    adapter: () => fromMiniplex(world),
    spawn: (node) => world.add({ Ship: true, ...(node && { View: assigns ? { node } : node }) }),
    nodes: () => world.entities.filter(({ Ship }) => Ship).map(nodeOf),
  };
};

const STAGES = {
  'sprites that are destroyed': (stage = new Container()) => ({
    stage,
    come: () => stage.addChild(new Sprite()),
    go: (sprite) => sprite.destroy(),
  }),
  'meshes that leave the scene': (stage = new Scene()) => ({
    stage,
    come: () => stage.add(new Mesh()).children.at(-1),
    go: (mesh) => stage.remove(mesh),
  }),
  'sprites from a pool': (stage = new Container(), pool = []) => ({
    stage,
    come: () => stage.addChild(Object.assign(pool.pop() ?? new Sprite(), { x: 0, visible: true })),
    go: (sprite) => pool.push(Object.assign(stage.removeChild(sprite), { visible: false })),
  }),
};

describe.each([
  ['bitecs, listening to the view', onBitecs('View')],
  ['bitecs, listening to a tag', onBitecs('Ship')],
  ['koota', onKoota(false)],
  ['koota, in a list', onKoota(true)],
  ['miniplex, with addComponent', onMiniplex(false)],
  ['miniplex, in a field', onMiniplex(true)],
])('%s', (_, create) => {
  async function start({ stage, come, go }, node) {
    const ships = create(come, go);
    ships.spawn(node);
    const [first] = ships.nodes();
    first.position.x = 5;
    first.scale.y = 2;
    const { game } = await attach(ships.adapter(), { via: 'postMessage', history: { everySystem: true } });
    const [{ id }] = (await game.query('Ship')).rows;
    /** The ships are at these places, and their objects are all that is on stage. */
    const check = (...places) => {
      const nodes = ships.nodes();
      expect(nodes.map((each) => [each.parent === stage, each.visible, each.scale?.y])).toEqual(
        places.map(() => [true, true, 2]),
      );
      expect(nodes.map(({ position }) => position.x).sort()).toEqual(places);
      expect([stage.children.length, new Set(nodes).size]).toEqual([places.length, places.length]);
    };
    return { ...ships, game, id, first, check };
  }

  test.each(Object.keys(STAGES))('with %s, an undo or redo keeps and places what the listener gives', async (name) => {
    const { game, id, path, heard, check } = await start(STAGES[name]());
    await game.set(id, `${path}.position.x`, 7);
    await game.despawn(id);
    await game.undo().then(() => check(7));
    await game.redo().then(() => check());
    await game.undo().then(() => check(7));
    await game.undo().then(() => check(5));
    await game.redo().then(() => check(7));
    if (!heard) return;
    await game.remove(id, heard);
    await game.undo().then(() => check(7));
    await game.redo().then(() => check());
    await game.undo().then(() => check(7));
  });

  test.each(Object.keys(STAGES))('with %s, a clone keeps what the listener gives, at the same place', async (name) => {
    const { game, id, first, nodes, check } = await start(STAGES[name]());
    await game.clone(id).then(() => check(5, 5));
    await game.undo().then(() => check(5));
    await game.redo().then(() => check(5, 5));
    await game.undo();
    expect(nodes()[0]).toBe(first);
  });

  test('an undo leaves alone a pooled sprite that another ship has taken', async () => {
    const { game, id, first, spawn, nodes, check } = await start(STAGES['sprites from a pool']());
    await game.despawn(id);
    spawn();
    expect(nodes()[0]).toBe(first);
    first.x = 9;
    await game.undo().then(() => check(5, 9));
  });

  test.each([
    ['mesh', () => new Scene().add(new Mesh()), (mesh) => mesh.removeFromParent()],
    ['mesh that no listener removes', () => new Scene().add(new Mesh()), () => {}],
    ['sprite', () => new Container({ children: [new Sprite({ tint: 255 })] }), (sprite) => sprite.removeFromParent()],
  ])('a clone gets a copy of a %s, if no listener makes one', async (_, createStage, go) => {
    const stage = createStage();
    const [node] = stage.children;
    node.userData = { node };
    const { game, id, nodes, check } = await start({ stage, come: (own) => own, go }, node);
    const clone = await game.clone(id);
    check(5, 5);
    for (const key of ['tint', 'material']) expect(nodes()[1][key]).toBe(nodes()[0][key]);
    await game.undo().then(() => check(5));
    await game.redo().then(() => check(5, 5));
    await game.despawn(clone).then(() => check(5));
    expect(nodes()[0]).toBe(node);
  });

  test('a clone that would share a scene object is refused, and the original keeps it', async () => {
    class Fish extends Sprite {
      constructor({ tint }) {
        super({ tint });
      }
    }
    const stage = new Container();
    const listeners = { stage, come: (own) => own, go: (fish) => fish.destroy() };
    const { game, id, check } = await start(listeners, stage.addChild(new Fish({ tint: 255 })));
    await expect(game.clone(id)).rejects.toThrow('the Fish in View cannot be copied');
    check(5);
  });
});

test('a clone refers to the same target, and an undo does not move what an entity only refers to', async () => {
  const [target, camera] = [new Mesh(), new Mesh()];
  const world = new World([{ mesh: target }, { follow: { target } }, { camera }]);
  const { game } = await attach(fromMiniplex(world), { via: 'postMessage', history: { everySystem: true } });
  await game.clone('2');
  expect(world.entities[3].follow.target).toBe(target);
  await game.despawn('3');
  camera.position.x = 4;
  await game.undo();
  expect([world.entities[3].camera === camera, camera.position.x]).toEqual([true, 4]);
});

test('an undo of one field of a mesh leaves the others as the game has made them since', async () => {
  const world = new World([{ mesh: new Mesh() }]);
  const { mesh } = world.first;
  const { game } = await attach(fromMiniplex(world), { via: 'postMessage', history: { everySystem: true } });
  await game.set('1', 'mesh.visible', false);
  mesh.position.x = 4;
  await game.undo();
  expect([mesh.visible, mesh.position.x]).toEqual([true, 4]);
});

test('a mesh that the game swaps in while the past is shown replaces the one in the present', async () => {
  const world = new World([{ mesh: new Mesh() }]);
  const { game, run } = await play(
    (options) => fromMiniplex(world, options),
    () => {},
  );
  run(3);
  await game.seek(1);
  const model = new Group();
  world.first.mesh = model;
  await game.seek('now');
  expect(world.first.mesh).toBe(model);
});
