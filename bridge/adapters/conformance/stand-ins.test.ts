import * as bitecs from 'bitecs';
import { World } from 'miniplex';
import { createReactAPI } from 'miniplex-react';
import { createElement as h, useImperativeHandle, useLayoutEffect, useState } from 'react';
import { Mesh, Scene, Vector3 } from 'three';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { KOOTAS } from '../koota/versions.fixture.js';
import { diceFrom } from './dice.fixture.js';
import { mount, play } from './play.fixture.js';

globalThis.navigator ??= { userAgent: '' };
const pixi = await import('pixi.js');

// In each of these games, a listener or React makes a mesh for an entity when it comes, and stores it in the entity.

function withObservers(scene) {
  const [world, Ship, Meshes] = [bitecs.createWorld(), {}, []];
  bitecs.observe(world, bitecs.onAdd(Ship), (eid) => {
    Meshes[eid] = new Mesh();
    scene.add(Meshes[eid]);
    bitecs.addComponent(world, eid, Meshes);
  });
  bitecs.observe(world, bitecs.onRemove(Ship), (eid) => scene.remove(Meshes[eid]));
  return {
    adapterWith: (options) => fromBitecs(bitecs, world, { ...options, components: { Ship, Meshes } }),
    spawn: () => bitecs.addEntity(world, Ship),
    despawn: () => bitecs.removeEntity(world, 1),
    meshes: () => bitecs.getAllEntities(world).map((eid) => Meshes[eid]),
  };
}

function withTraitHooks(scene) {
  const { koota, createWorld } = KOOTAS.at(-1);
  const [world, Ship, View] = [createWorld(), koota.trait(), koota.trait(() => null)];
  world.onAdd(Ship, (entity) => {
    const mesh = new Mesh();
    scene.add(mesh);
    entity.add(View(mesh));
  });
  world.onRemove(Ship, (entity) => scene.remove(entity.get(View)));
  return {
    adapterWith: (options) => fromKoota(koota, world, options),
    spawn: () => world.spawn(Ship),
    despawn: () => world.entities[1].destroy(),
    meshes: () => world.entities.flatMap((entity) => entity.get(View) ?? []),
  };
}

const miniplexCalls = (world) => ({
  adapterWith: (options) => fromMiniplex(world, options),
  spawn: () => world.add({ ship: true }),
  despawn: () => world.remove(world.entities[0]),
  meshes: () => world.entities.flatMap(({ mesh }) => mesh ?? []),
});

function withListeners(scene) {
  const world = new World();
  world.with('ship').onEntityAdded.subscribe((entity) => {
    const mesh = new Mesh();
    scene.add(mesh);
    world.addComponent(entity, 'mesh', mesh);
  });
  world.with('ship').onEntityRemoved.subscribe(({ mesh }) => scene.remove(mesh));
  return miniplexCalls(world);
}

function withComponents(scene) {
  const world = new World();
  const { Entities, Component } = createReactAPI(world);
  function Node({ ref }) {
    const [mesh] = useState(() => new Mesh());
    useImperativeHandle(ref, () => mesh);
    useLayoutEffect(() => {
      scene.add(mesh);
      return () => void scene.remove(mesh);
    }, [mesh]);
    return null;
  }
  const element = h(Entities, { in: world.with('ship') }, h(Component, { name: 'mesh' }, h(Node)));
  return { ...miniplexCalls(world), element };
}

test.each([
  ['bitecs observers', withObservers],
  ["koota's trait hooks", withTraitHooks],
  ["miniplex's listeners", withListeners],
  ["miniplex-react's Component", withComponents],
])('meshes that %s make stay bound to their entities through a scrub', async (_, create) => {
  const scene = new Scene();
  const { adapterWith, spawn, despawn, meshes, element = null } = create(scene);
  const during = await mount(element);
  const { game, run } = await play(adapterWith, (frame) => {
    for (const mesh of meshes()) mesh.position.x++;
    if (frame === 1 || frame === 4) spawn();
    if (frame === 7) despawn();
  });
  const places = () => meshes().map(({ position }) => position.x);
  const first = [[]];
  for (let frame = 1; frame <= 9; frame++) first.push(await during(() => run(1)).then(places));
  const check = (frame) =>
    expect
      .poll(() => [frame, places(), scene.children.length, meshes().every((mesh) => mesh.parent === scene)])
      .toEqual([frame, first[frame], first[frame].length, true]);
  for (const frame of [6, 3, 5, 0, 2, 8, 5, 9, 3]) await during(() => game.seek(frame)).then(() => check(frame));
  const [mesh] = meshes();
  await during(() => game.seek(2));
  expect(meshes()[0]).toBe(mesh);
  for (let frame = 3; frame <= 9; frame++) await during(() => game.step()).then(() => check(frame));
});

/** How a view puts its node into a koota entity, and how systems find the place to move. */
const BINDINGS = {
  'adds a trait': (koota, Ref = koota.trait(() => null)) => ({
    traits: [],
    bind: (entity, node) => entity.add(Ref(node)),
    placeOf: (entity) => entity.get(Ref)?.position,
  }),
  'fills a field': (koota, Ref = koota.trait({ node: () => null })) => ({
    traits: [Ref],
    bind: (entity, node) => entity.set(Ref, { node }),
    placeOf: (entity) => entity.get(Ref).node?.position,
  }),
  'swaps in its own vector': (koota, Body = koota.trait({ at: () => new Vector3() })) => ({
    traits: [Body],
    bind: (entity, node) => entity.set(Body, { at: node.position.copy(entity.get(Body).at) }),
    placeOf: (entity) => entity.get(Body).at,
  }),
};

test.each(Object.keys(BINDINGS))('a view that %s after the spawn is bound wherever the game resumes', async (name) => {
  const { koota, createWorld } = KOOTAS.at(-1);
  for (const stops of [[2], [8, 2], [8, 2, 4], [0, 2], [0, 5, 2], [8, 5, 3]]) {
    const [world, Ship, scene, nodes] = [createWorld(), koota.trait(), new Scene(), new Map()];
    const { traits, bind, placeOf } = BINDINGS[name](koota);
    const render = () => {
      const ships = world.query(Ship);
      for (const [entity, node] of nodes) if (!ships.includes(entity)) nodes.delete(entity) && scene.remove(node);
      for (const entity of ships.filter((each) => !nodes.has(each))) {
        nodes.set(entity, new Mesh());
        scene.add(nodes.get(entity));
        bind(entity, nodes.get(entity));
      }
    };
    const { game, run } = await play(
      (options) => fromKoota(koota, world, options),
      (frame) => {
        for (const entity of world.query(Ship)) placeOf(entity)?.setX(placeOf(entity).x + 1);
        if (frame === 2) world.spawn(Ship, ...traits);
        if (frame === 7) world.queryFirst(Ship).destroy();
      },
    );
    for (let frame = 1; frame <= 9; frame++) render(run(1));
    for (const frame of stops) await game.seek(frame).then(render);
    for (let frame = stops.at(-1); frame < 6; frame++) await game.step().then(render);
    expect([stops, scene.children.map(({ position }) => position.x)]).toEqual([stops, [4]]);
  }
});

/** Each makes a world whose listeners call `take` for an entity's mesh, and `give` when it goes. */
const POOLING = {
  bitecs: (take, give) => {
    const [world, Meshes] = [bitecs.createWorld(), []];
    bitecs.observe(world, bitecs.onAdd(Meshes), (eid) => Reflect.set(Meshes, eid, take()));
    bitecs.observe(world, bitecs.onRemove(Meshes), (eid) => give(Meshes[eid]));
    return {
      adapterWith: (options) => fromBitecs(bitecs, world, { ...options, components: { Meshes } }),
      spawn: () => bitecs.addEntity(world, Meshes),
      despawn: () => bitecs.removeEntity(world, bitecs.getAllEntities(world)[0]),
      meshes: () => bitecs.getAllEntities(world).map((eid) => Meshes[eid]),
    };
  },
  koota: (take, give) => {
    const { koota, createWorld } = KOOTAS.at(-1);
    const [world, View] = [createWorld(), koota.trait({ mesh: () => null })];
    world.onAdd(View, (entity) => entity.set(View, { mesh: take() }));
    world.onRemove(View, (entity) => give(entity.get(View).mesh));
    return {
      adapterWith: (options) => fromKoota(koota, world, options),
      spawn: () => world.spawn(View),
      despawn: () => world.queryFirst(View).destroy(),
      meshes: () => world.query(View).map((entity) => entity.get(View).mesh),
    };
  },
  miniplex: (take, give) => {
    const world = new World();
    world.onEntityAdded.subscribe((entity) => Object.assign(entity, { mesh: take() }));
    world.onEntityRemoved.subscribe(({ mesh }) => give(mesh));
    return miniplexCalls(world);
  },
};

describe.each(Object.keys(POOLING))('where %s listeners take meshes from a pool', (name) => {
  test.each([true, false])('no scrub leaves one both in use and free (the pool is a resource: %s)', async (isNamed) => {
    const [scene, pool] = [new Scene(), { free: [] }];
    const take = () => scene.add(pool.free.pop() ?? new Mesh()).children.at(-1);
    const { adapterWith, spawn, despawn, meshes } = POOLING[name](take, (mesh) =>
      pool.free.push(mesh.removeFromParent()),
    );
    const { game, run } = await play(
      ({ resources }) => adapterWith({ resources: isNamed ? { ...resources, pool } : resources }),
      (frame) => {
        if (frame % 3 !== 0) spawn();
        for (const mesh of meshes()) mesh.position.x++;
        for (let i = 0; frame % 3 === 0 && frame > 3 && i < 2; i++) despawn();
      },
    );
    run(20);
    const ids = (all) => all.map(({ id }) => id).sort();
    const look = () => [
      meshes().map(({ position }) => position.x),
      isNamed && [meshes().map(({ id }) => id), pool.free.map(({ id }) => id)],
    ];
    const [present, { roll }] = [look(), diceFrom(3)];
    for (let i = 1; i <= 120; i++) {
      await game.seek(i % 8 === 0 ? 'now' : roll(20));
      expect([ids(scene.children), meshes().filter((mesh) => pool.free.includes(mesh))]).toEqual([ids(meshes()), []]);
      if (i % 8 === 0) expect(look()).toEqual(present);
    }
  });
});

test.each(Object.keys(POOLING))(
  'sprites that %s listeners make and destroy stay bound through a scrub',
  async (name) => {
    const stage = new pixi.Container();
    const { adapterWith, spawn, despawn, meshes } = POOLING[name](
      () => stage.addChild(new pixi.Container()),
      (sprite) => sprite.destroy(),
    );
    const { game, run } = await play(adapterWith, (frame) => {
      if (frame === 2 || frame === 3) spawn();
      if (frame === 5) despawn();
      for (const sprite of meshes()) sprite.x += frame;
    });
    const places = (sprites) => sprites.map(({ x }) => x).sort();
    const first = [[], ...Array.from({ length: 6 }, () => run(1) ?? places(meshes()))];
    for (const frame of [1, 6, 4, 0, 3, 6])
      expect(await game.seek(frame).then(() => [places(meshes()), places(stage.children)])).toEqual([
        first[frame],
        first[frame],
      ]);
  },
);

test('a rewind says which pictures no listener has put right, and which the game has made anew', async () => {
  const leftOutWith = async (listen) => {
    const [scene, world] = [new Scene(), new World()];
    const show = (entity) => Object.assign(entity, { mesh: scene.add(new Mesh()).children.at(-1) });
    const hide = ({ mesh }) => mesh.removeFromParent();
    if (listen) world.onEntityAdded.subscribe(show) && world.onEntityRemoved.subscribe(hide);
    const { game, run } = await play(
      (options) => fromMiniplex(world, options),
      (frame) => {
        for (const entity of frame === 3 ? [...world] : []) world.remove(entity) && (listen || hide(entity));
        world.add(listen ? {} : show({}));
      },
    );
    run(3);
    return (await game.seek(2)).past.leftOut;
  };
  expect(await leftOutWith(false)).toEqual([
    "mesh: 2 entities have no picture in the scene, and 1 later entity is still drawn (add and remove pictures in the library's listeners)",
  ]);
  expect(await leftOutWith(true)).toEqual([expect.stringMatching(/^mesh: the game made new objects/)]);
});
