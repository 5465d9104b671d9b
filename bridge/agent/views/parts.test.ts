import { createRequire } from 'node:module';
import * as bitecs from 'bitecs';
import * as koota from 'koota';
import { World as Miniplex } from 'miniplex';
import { Container } from 'pixi.js';
import { Euler, Mesh, Vector3 } from 'three';
import { component, t, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test, vi } from 'vitest';
import { shownFields, usualFields } from '../../fields/part-fields.js';
import { attach, refusal } from '../attach.fixture.js';

// PixiJS asks which browser it is in as it loads, and Node 20 has no navigator.
vi.hoisted(() => vi.stubGlobal('navigator', { userAgent: '' }));

const namesOf = (fields) => fields.map(({ name }) => name).join(' ');
const infoOf = async (game, component) => (await game.components()).find(({ name }) => name === component);
const open = (world) => attach(world, { via: 'port' });

/** Each makes a world in which an entity has `Pose.position` for each of these vectors. */
const WORLDS = {
  koota: (vectors) => {
    const [world, Pose] = [koota.createWorld(), koota.trait({ position: () => new Vector3() })];
    onTestFinished(() => world.destroy());
    for (const position of vectors) world.spawn(Pose({ position }));
    return fromKoota(koota, world, { components: { Pose } });
  },
  bitecs: (vectors) => {
    const [world, Pose] = [bitecs.createWorld(), { position: [] }];
    for (const position of vectors) {
      const eid = bitecs.addEntity(world);
      bitecs.addComponent(world, eid, Pose);
      Pose.position[eid] = position;
    }
    return fromBitecs(bitecs, world, { components: { Pose } });
  },
  miniplex: (vectors) => fromMiniplex(new Miniplex(vectors.map((position) => ({ Pose: { position } })))),
  tickscope: (vectors) => {
    const [world, Pose] = [new World(), component('Pose', { position: t.object() })];
    for (const position of vectors) world.spawn(Pose({ position }));
    return world;
  },
};

test.each(Object.keys(WORLDS))(
  "in %s, a vector's numbers are listed as fields, whose names are paths",
  async (engine) => {
    const vectors = [new Vector3(5, 2, 3), new Vector3(1, 7, 0)];
    const { game } = await open(WORLDS[engine](vectors));
    const { fields } = await infoOf(game, 'Pose');
    expect(namesOf(fields)).toBe('position position.x position.y position.z');
    expect(fields[1]).toEqual({ name: 'position.x', kind: 'f64', partOf: 'position' });

    const [x, y] = [fields[1], fields[2]].map(({ name }) => `Pose.${name}`);
    const { rows } = await game.query(`${y} > 0`, { sort: { field: x }, parts: true });
    expect(rows.map(({ parts }) => parts.Pose['position.x'])).toEqual([1, 5]);
    expect((await game.read('points', { x, y })).extent).toEqual([1, 2, 5, 7]);
    await game.set(rows[0].id, x, 9);
    expect(vectors[1].x).toBe(9);
  },
);

test.each(Object.keys(WORLDS))(
  "in %s, a part's name is a key of a path, and is set on many with undo",
  async (engine) => {
    const vectors = [new Vector3(5, 2, 3), new Vector3(1, 7, 0)];
    const { game } = await open(WORLDS[engine]([...vectors, null]));
    const { rows } = await game.query('Pose.position.x == 5');
    await game.set(rows[0].id, ['Pose', 'position.y'], 4);
    expect(vectors[0].y).toBe(4);

    const xs = () => vectors.map(({ x }) => x);
    const setAll = (path) => game.editMany('Pose', { kind: 'set', path, value: 9 });
    expect([await setAll('Pose.position.x'), xs()]).toEqual([2, [9, 9]]);
    await game.undo();
    expect(xs()).toEqual([5, 1]);
    await game.redo();
    expect(xs()).toEqual([9, 9]);
    await game.undo();
    expect(await refusal(setAll('Pose.position.q'))).toMatch('Pose.position has no "q"');
    Object.freeze(vectors[1]);
    expect([await refusal(setAll('Pose.position.x')), xs()]).toEqual([expect.stringMatching(/^read-only/), [5, 1]]);
  },
);

test("in a bare value, a part's name is split and a map's key is not", async () => {
  const hero = { mesh: new Mesh(), files: new Map([['hero.png', 1]]) };
  const { game } = await open(fromMiniplex(new Miniplex([hero])));
  await game.set('1', ['mesh', 'position.x'], 3);
  await game.set('1', ['files', 'hero.png'], 2);
  expect([hero.mesh.position.x, hero.files.get('hero.png')]).toEqual([3, 2]);
});

test('a viewer that does not ask for parts gets none', async () => {
  const { game } = await open(WORLDS.miniplex([new Vector3()]));
  await game.components();
  expect(namesOf((await game.read('components', {}))[0].fields)).toBe('position');
  const [row] = (await game.query('Pose')).rows;
  expect(row).toEqual({ id: '1', has: ['Pose'], components: { Pose: { position: { x: 0, y: 0, z: 0 } } } });
});

test('a scene object has its place among the usual fields, and the rest on offer, live and in a recording', async () => {
  const [mesh, sprite] = [new Mesh(), new Container()];
  const { game, scope } = await open(fromMiniplex(new Miniplex([{ mesh, view: { sprite } }])));
  const tick = scope.schedule({
    move: () => {
      mesh.position.x++;
      sprite.y += 2;
    },
  });
  for (let i = 0; i < 3; i++) tick();
  const { game: recorded } = await open(await fromRecording(await game.saveRecording()));
  for (const viewer of [game, recorded]) {
    const [whole, held] = [await infoOf(viewer, 'mesh'), await infoOf(viewer, 'view')];
    expect(namesOf(usualFields(whole))).toBe('position.x position.y position.z');
    expect(namesOf(usualFields(held))).toBe('sprite.position.x sprite.position.y');
    expect(namesOf(shownFields(whole))).toMatch(/rotation\.y .*scale\.z visible$/);
    const partsAt = async (frame) => (await viewer.entity('1', { parts: true, depth: 0, frame })).parts;
    expect(await partsAt(undefined)).toMatchObject({ mesh: { 'position.x': 3 }, view: { 'sprite.position.y': 6 } });
    expect(await partsAt(1)).toMatchObject({ mesh: { 'position.x': 1, visible: true }, view: { 'sprite.alpha': 1 } });
    expect((await partsAt(1)).mesh['value.…']).toMatchObject({ kind: 'unrecorded' });
    const count = async (query) => (await viewer.query(query)).total;
    expect([await count('changed(mesh.position.x)'), await count('changed(mesh.position.y)')]).toEqual([1, 0]);
  }
  expect((await game.query('isnan(*)')).total).toBe(0);
  mesh.scale.z = NaN;
  expect((await game.query('isnan(*)')).total).toBe(1);
});

test("a Phaser game object's place is among the usual fields, and is set through its name", async () => {
  // The whole of Phaser needs a browser, so a game object is put together as Phaser does its own.
  const phaser = (path) => createRequire(import.meta.url)(`../../../node_modules/phaser/src/${path}`);
  const Sprite = new (phaser('utils/Class'))({
    Extends: phaser('gameobjects/GameObject'),
    Mixins: ['Alpha', 'Transform', 'Visible'].map((name) => phaser(`gameobjects/components/${name}`)),
  });
  const sprite = new Sprite({ sys: { queueDepthSort: () => {} } }).setPosition(3, 4);
  const { game } = await open(fromMiniplex(new Miniplex([{ sprite }])));
  const info = await infoOf(game, 'sprite');
  expect(namesOf(usualFields(info))).toBe('x y');
  expect(namesOf(shownFields(info))).toBe('value x y rotation scaleX scaleY visible alpha');
  await game.set('1', 'sprite.alpha', 0.5);
  expect((await game.entity('1', { parts: true })).parts.sprite).toMatchObject({ x: 3, y: 4, alpha: 0.5 });
});

test('an Euler shows as x, y, z and order, and keeps its old values and paths', async () => {
  const { rotation } = new Mesh();
  const { game } = await open(fromMiniplex(new Miniplex([{ rotation, pose: { turn: new Euler(1, 2, 3, 'ZYX') } }])));
  expect(namesOf(shownFields(await infoOf(game, 'rotation')))).toBe('x y z order');
  expect(namesOf(usualFields(await infoOf(game, 'pose')))).toBe('turn.x turn.y turn.z turn.order');
  await game.set('1', 'rotation._x', 0.5);
  await game.set('1', 'rotation.order', 'YXZ');
  const { components, parts } = await game.entity('1', { parts: true });
  expect(components.rotation).toMatchObject({ _x: 0.5, isEuler: true });
  expect(parts).toEqual({
    rotation: { x: 0.5, y: 0, z: 0, order: 'YXZ' },
    pose: { 'turn.x': 1, 'turn.y': 2, 'turn.z': 3, 'turn.order': 'ZYX' },
  });
});

test('parts are remembered once their entities are gone, and resources have them too', async () => {
  const world = new Miniplex(Array.from({ length: 100 }, () => ({ aim: { at: null } })));
  world.entities[61].aim.at = new Vector3();
  const { game } = await open(fromMiniplex(world, { resources: { camera: { eye: new Vector3(4, 5, 6) } } }));
  await game.query('aim', { parts: true });
  world.clear();
  expect(namesOf((await infoOf(game, 'aim')).fields)).toBe('at at.x at.y at.z');
  expect(namesOf((await game.resources()).types[0].fields)).toBe('eye eye.x eye.y eye.z');
  expect((await game.read('resources', { parts: true })).parts.camera['eye.y']).toBe(5);
});
