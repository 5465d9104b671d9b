import { World as MiniplexWorld } from 'miniplex';
import { Euler, Mesh, Object3D, Vector3 } from 'three';
import { describeClass, fromRecording } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { attach, refusal } from '../agent/attach.fixture.js';
import { played } from './played.fixture.js';
import { HOLDERS, phaser, phaserSprite, pixi } from './scenes.fixture.js';

const at = (object, path) => path.split('.').reduce((part, key) => part[key], object);
const put = (object, path, value) =>
  Reflect.set(path.includes('.') ? at(object, path.replace(/\.\w+$/, '')) : object, path.split('.').at(-1), value);

const matrixOf = (node) => node.updateMatrix() ?? [...node.matrix.elements, node.visible];
const pixiPicture = (sprite) =>
  sprite.updateLocalTransform() ?? [
    ...sprite.localTransform.toArray().map((n) => n + 0),
    sprite.localDisplayStatus,
    sprite.localAlpha,
  ];

/** Each gives the value to hold, its public paths, and what its renderer would draw. */
const VALUES = {
  'a three.js mesh': (mesh = new Mesh()) => [mesh, 'position.x rotation.y scale.z visible', () => matrixOf(mesh)],
  'a three.js rotation': (node = new Object3D()) => [node.rotation, 'x y', () => matrixOf(node)],
  'a three.js quaternion': (node = new Object3D()) => [node.quaternion, 'x', () => matrixOf(node)],
  'a three.js position': (node = new Object3D()) => [node.position, 'x', () => matrixOf(node)],
  'a PixiJS container': (sprite = new pixi.Container()) => [
    sprite,
    'position.x y rotation scale.x alpha visible',
    () => pixiPicture(sprite),
  ],
  'a PixiJS point': (sprite = new pixi.Container()) => [sprite.position, 'x y', () => pixiPicture(sprite)],
  'a Phaser game object': (sprite = phaserSprite()) => [
    sprite,
    'x rotation scaleY alpha visible',
    () => [sprite.x, sprite.rotation, sprite.scaleY, sprite.alphaTopLeft, sprite.renderFlags],
  ],
  'a Phaser vector': (vector = new (phaser('math/Vector2'))()) => [vector, 'x', () => [vector.x]],
};

describe.each(Object.keys(VALUES))('%s', (kind) => {
  test.each(Object.keys(HOLDERS))('in %s is queried, attributed, plotted, rewound and edited', async (holder) => {
    const [value, names, draw] = VALUES[kind]();
    const paths = names.split(' ');
    const [target, root] = HOLDERS[holder](value);
    const valueIn = (frame, path) => (path === 'visible' ? frame % 2 === 0 : frame / 8);
    const pictures = [draw()];
    const animate = () => {
      for (const path of paths) put(value, path, valueIn(pictures.length, path));
    };
    const { game } = await played(target, { animate, idle: () => pictures.push(draw()) }, 5);
    const first = `${root}.${paths[0]}`;
    const recording = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
    for (const source of [game, recording.game]) {
      expect((await source.query(`${first} == 0.625`)).total).toBe(1);
      expect((await source.query(`${first} == 0.25`, { frame: 2 })).total).toBe(1);
      expect((await source.series('1', first)).values).toEqual([0, 1, 2, 3, 4, 5].map((frame) => frame / 8));
      for (const path of paths) {
        const [write] = await source.writes('1', `${root}.${path}`);
        expect([path, write.system, write.frame, write.after]).toEqual([path, 'animate', 5, at(value, path)]);
      }
    }
    for (const frame of [2, 0, 3, 5]) expect(await game.seek(frame).then(draw)).toEqual(pictures[frame]);
    for (const path of paths) await game.set('1', `${root}.${path}`, valueIn(2, path));
    expect(draw()).toEqual(pictures[2]);
    for (const _ of paths) await game.undo();
    expect(draw()).toEqual(pictures[5]);
  });
});

test("a rotation's private names go on working, and the client's value stays as it is", async () => {
  const node = new Object3D();
  const { game } = await played(
    fromMiniplex(new MiniplexWorld([{ rotation: node.rotation }])),
    () => node.rotation.x++,
    2,
  );
  await game.set('1', 'rotation._y', 1);
  expect((await game.entity('1')).components.rotation).toMatchObject({ isEuler: true, _x: 2, _y: 1, _order: 'XYZ' });
  expect((await game.writes('1', 'rotation._x')).map(({ after }) => after)).toEqual([2, 1]);
  expect(node.quaternion.toArray()).toEqual(
    node.quaternion
      .clone()
      .setFromEuler(new Euler(2, 1, 0))
      .toArray(),
  );
});

test('a turn comes back to the bit, whether the game set it by angles or by quaternion', async () => {
  const nodes = [new Mesh(), new Mesh(), new Mesh(), new Mesh()];
  const parts = ({ rotation, quaternion }) => ({ rotation, quaternion });
  const world = new MiniplexWorld([{ mesh: nodes[0] }, { mesh: nodes[1] }, parts(nodes[2]), parts(nodes[3])]);
  const turns = () => nodes.map(({ rotation, quaternion }) => [rotation.toArray(), quaternion.toArray()]);
  const seen = [turns()];
  const turn = () => {
    for (const i of [0, 2]) nodes[i].rotation.y += 1.3;
    for (const i of [1, 3]) nodes[i].rotateOnAxis(new Vector3(0.6, 0.8, 0), 1.3);
    seen.push(turns());
  };
  const { game } = await played(fromMiniplex(world), turn, 4);
  for (const frame of [2, 3, 1, 4]) expect(await game.seek(frame).then(turns)).toEqual(seen[frame]);
});

test('a node that does not update its own matrix is drawn where it is put', async () => {
  const node = Object.assign(new Object3D(), { matrixAutoUpdate: false });
  const slide = () => node.translateX(1).updateMatrix();
  const { game } = await played(fromMiniplex(new MiniplexWorld([{ node }])), slide, 4);
  await game.seek(1);
  const rewound = node.matrix.elements[12];
  await game.set('1', 'node.position', { x: 7 });
  const edited = node.matrix.elements[12];
  await game.undo();
  expect([rewound, edited, node.matrix.elements[12]]).toEqual([1, 7, 1]);
});

test('a value of the wrong kind is refused, and none of its fields is set', async () => {
  const node = new Object3D();
  const { game } = await played(fromMiniplex(new MiniplexWorld([{ node }])), () => {}, 1);
  expect(await refusal(game.set('1', 'node.position.x', 'far'))).toMatch(/^bad-value: .*takes a number/);
  expect(await refusal(game.set('1', 'node.position', { x: 1, y: 'far' }))).toMatch(/position.y takes a number/);
  expect(await refusal(game.set('1', 'node.position', { x: 1, q: 2 }))).toMatch(/has no field "position.q"/);
  expect(node.position.toArray()).toEqual([0, 0, 0]);
});

test('a sprite that has been destroyed costs nothing else its rewind', async () => {
  const entity = { sprite: new pixi.Container(), age: 0 };
  const grow = () => (++entity.age < 3 ? entity.sprite.x++ : entity.sprite.destroy());
  const { game } = await played(fromMiniplex(new MiniplexWorld([entity])), grow, 4);
  await game.seek(1);
  expect([entity.age, entity.sprite.destroyed]).toEqual([1, true]);
});

test('moving vectors and meshes cost eight bytes for each number that changes', async () => {
  const all = Array.from({ length: 1000 }, () => ({
    mesh: new Mesh(),
    body: { velocity: new Vector3(), tint: [0, 0, 0] },
  }));
  const move = () => {
    for (const { mesh, body } of all) body.tint[0] = mesh.position.x += ++body.velocity.x;
  };
  const { game, tick } = await played(fromMiniplex(new MiniplexWorld(all)), move, 1);
  const before = (await game.timeline()).megabytes;
  for (let i = 0; i < 50; i++) tick();
  expect((((await game.timeline()).megabytes - before) * 2 ** 20) / 50 / all.length).toBeLessThan(3 * 8 + 6);
});

describe('describeClass', () => {
  test.each(Object.keys(HOLDERS))('makes private state part of history, in %s', async (holder) => {
    class Fuse {
      #left = 10;
      label = 'short';
      get left() {
        return this.#left;
      }
      relight(left) {
        this.#left = left;
      }
    }
    describeClass(Fuse, { left: { get: (fuse) => fuse.left, set: (fuse, left) => fuse.relight(left) } });
    const fuse = new (class LongFuse extends Fuse {})();
    const [target, root] = HOLDERS[holder](fuse);
    const { game } = await played(target, { burn: () => fuse.relight(fuse.left - 1) }, 5);
    expect((await game.writes('1', `${root}.left`))[0]).toMatchObject({ system: 'burn', before: 6, after: 5 });
    const { past } = await game.seek(1);
    expect([fuse.left, past.leftOut]).toEqual([9, undefined]);
    await game.set('1', `${root}.left`, 3);
    expect([fuse.left, (await game.query(`${root}.left == 3`)).total]).toEqual([3, 1]);
  });

  test('takes paths, adds to a scene object, and holds for instances that were seen before it', async () => {
    class Ship extends Mesh {
      hull = { hp: 5 };
    }
    class Engine {
      renderer = new Mesh();
      #heat = 0;
      get heat() {
        return this.#heat;
      }
      set heat(heat) {
        this.#heat = heat;
      }
    }
    const { ship, engine } = { ship: new Ship(), engine: new Engine() };
    const fly = () => [ship.position.x++, ship.hull.hp--, engine.heat++];
    const { game, tick } = await played(fromMiniplex(new MiniplexWorld([{ ship, engine }])), fly, 1);
    describeClass(Ship, ['hull.hp']);
    describeClass(Engine, ['heat']);
    for (let i = 0; i < 3; i++) tick();
    await game.seek(2);
    expect([ship.position.x, ship.hull.hp, engine.heat]).toEqual([2, 3, 2]);
  });

  test('a getter that makes a new object each time is no change', async () => {
    class Body {
      #x = 0;
      translation = () => ({ x: this.#x });
      setTranslation = ({ x }) => (this.#x = x);
    }
    describeClass(Body, { place: { get: (body) => body.translation(), set: (body, to) => body.setTranslation(to) } });
    const body = new Body();
    const push = () => body.translation().x < 2 && body.setTranslation({ x: body.translation().x + 1 });
    const { game } = await played(fromMiniplex(new MiniplexWorld([{ body }])), { push, idle: () => {} }, 5);
    expect((await game.writes('1', 'body.place.x')).map(({ frame }) => frame)).toEqual([2, 1]);
    await game.seek(1);
    expect(body.translation()).toEqual({ x: 1 });
  });

  test.each([
    [[{}, ['x']], /takes a class first/],
    [[class {}, 'x'], /a list of paths or an object of accessors/],
    [[class {}, []], /1 to 64 fields/],
    [[class {}, ['a..b']], /paths such as/],
    [[class {}, ['__proto__.x']], /paths such as/],
    [[class {}, ['a', 'a.b']], /but not both/],
    [[class {}, { x: { get: () => 1 } }], /a get and a set function for "x"/],
  ])('refuses %j', (args, message) => {
    expect(() => describeClass(...args)).toThrow(message);
  });
});
