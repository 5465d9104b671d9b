import { EventEmitter } from 'node:events';
import * as bitecs from 'bitecs';
import { createElement } from 'react';
import {
  BoxGeometry,
  Clock,
  Color,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Scene,
  Timer,
  Vector3,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { resource } from 'tickscope';
import { expect, test, vi } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { constant, LIBRARIES, playing, variable } from './game.fixture.js';

const constants = (values) => Object.entries(values).map((entry) => constant(...entry));

/** Stands for a physics engine's world: a library's class that is too large to be a value. */
class PhysicsWorld {
  bodies = new Map([[1, { x: 0 }]]);
}

function engineObjects() {
  // three.js warns that its Clock is deprecated.
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const camera = new PerspectiveCamera();
  const key = Object.assign(new EventEmitter(), { isDown: false });
  const made = {
    update: () => {},
    element: createElement('div'),
    canvas: new EventTarget(),
    ref: { current: new EventTarget() },
    camera,
    controls: new OrbitControls(camera),
    clock: new Clock(),
    timer: new Timer(),
    material: new MeshBasicMaterial(),
    geometry: new BoxGeometry(),
    cursors: { up: key },
    listeners: new Set([() => {}]),
    actions: { spawn: () => {} },
    three: { gl: {}, scene: new Scene(), camera, invalidate: () => {}, frames: 0 },
    loading: Promise.resolve(),
    maths: Math,
  };
  warn.mockRestore();
  return made;
}

test.each(['in variables', 'inside an object'])(
  'what is not state is not shown, restored or missed: %s',
  async (where) => {
    const { system, play, shown, leftOut, world } = await playing();
    const things = engineObjects();
    const game = { ...things, world, frames: 0 };
    system('run', where === 'in variables' ? constants({ ...things, world }) : constants({ game }), () => {
      things.camera.position.x++;
      things.controls.target.x++;
      things.clock.elapsedTime++;
      things.three.frames++;
      things.cursors.up.isDown = game.frames++ > 0;
      things.listeners.add(() => {});
    });
    play(3);
    expect([Object.keys(await shown()), await leftOut(1)]).toEqual([where === 'in variables' ? [] : ['game'], []]);
    const { camera, controls, clock, three, cursors, listeners } = things;
    expect([
      camera.position.x,
      controls.target.x,
      clock.elapsedTime,
      three.frames,
      cursors.up.isDown,
      listeners.size,
    ]).toEqual([3, 3, 3, 3, true, 4]);
    expect(game.frames).toBe(where === 'in variables' ? 3 : 1);
  },
);

test('a variable that has since been given a DOM node keeps it', async () => {
  const { system, play, game } = await playing();
  const [canvas, ref] = [variable('canvas', null), constant('ref', { current: null })];
  system('draw', [canvas, ref], () => {});
  play(2);
  const node = new EventTarget();
  [canvas.value, ref.value.current] = [node, node];
  play(1);
  await game.seek(1);
  expect([canvas.value, ref.value.current]).toEqual([node, node]);
});

test('stores and their arrays are left to the world, also those that become components later', async () => {
  const { system, play, shown, game, world } = await playing('bitecs');
  const Shield = { hp: [], size: { x: new Float32Array(8) } };
  const state = { Shield, frames: 0 };
  const eid = bitecs.addEntity(world);
  system('shield', constants({ Shield, hp: Shield.hp, x: Shield.size.x, components: { Shield }, state }), () => {
    if (++state.frames === 2) bitecs.addComponent(world, eid, Shield);
    // This id is of another world, which shares the store.
    Shield.size.x[7]++;
  });
  play(1);
  expect(Object.keys(await shown())).toContain('hp');
  play(2);
  expect(Object.keys(await shown())).toEqual(['state']);
  for (const frame of [2, 1]) {
    await game.seek(frame);
    expect([state.frames, Shield.size.x[7]]).toEqual([frame, 3]);
  }
});

test("the world's own resources are listed once", async () => {
  const [polled, native] = [LIBRARIES.bitecs(), LIBRARIES.tickscope()];
  polled.world.time = { elapsed: 0 };
  const settings = { volume: 1 };
  native.world.setResource(resource('Settings'), settings);
  const games = [await playing(polled), await playing(native)];
  games[0].reach(constant('clock', polled.world.time));
  games[1].reach(constant('settings', settings));
  expect([await games[0].shown(), await games[1].shown()]).toEqual([
    { time: { elapsed: 0 } },
    { Settings: { volume: 1 } },
  ]);
});

test('a rewind names what it could not put back, and restores no object in part', async () => {
  class Dice {
    #seed = 1;
    rolls = 0;
    roll() {
      this.rolls++;
      return this.#seed++;
    }
  }
  const { system, play, leftOut, variables } = await playing();
  const [dice, level, useScore] = [
    new Dice(),
    { physics: new PhysicsWorld(), number: 0 },
    createStore(() => ({ score: 0 })),
  ];
  system('run', constants({ physics: new PhysicsWorld(), level, dice, SPACE: new PhysicsWorld(), useScore }), () => {
    level.number = dice.roll();
  });
  play(3);
  expect(variables.describe().map(({ name, state, why }) => [name, state, why])).toEqual([
    ['physics', 'left out', 'it cannot be recorded (PhysicsWorld)'],
    ['level', 'recorded', 'a part of it is left out (PhysicsWorld)'],
    ['dice', 'left out', 'it cannot be recorded (Dice)'],
    ['SPACE', 'left out', 'it cannot be recorded (PhysicsWorld)'],
    ['useScore', 'left out', 'it is a store, whose state is out of reach'],
  ]);
  expect(await leftOut(1)).toEqual([
    'physics: PhysicsWorld',
    'level.physics: PhysicsWorld',
    'dice: Dice',
    'SPACE: PhysicsWorld',
    'useScore: a store, whose state is out of reach',
  ]);
  expect([level.number, dice.rolls]).toEqual([1, 3]);
});

test('sortOf tells scratch values and scene objects from data', async () => {
  const { variables, spawn, game } = await playing();
  const hunter = spawn(0);
  hunter.mesh = new Mesh();
  await game.query();
  const sorts = {
    scratch: constants({ a: new Vector3(), b: new Matrix4(), c: new Color(), d: new Float32Array(3) }),
    scene: constants({ a: new Mesh(), b: { current: new Mesh() }, c: new Map([[1, new Mesh()]]), d: [new Mesh()] }),
    opaque: constants({ a: () => {}, b: new PhysicsWorld(), c: new EventTarget() }),
    data: [
      variable('a', new Vector3()),
      variable('b', 0),
      ...constants({ hunter, c: { x: 0, y: 0 }, d: [{ mesh: new Mesh() }] }),
    ],
  };
  for (const [sort, all] of Object.entries(sorts))
    expect(all.map((each) => variables.sortOf(each))).toEqual(all.map(() => sort));
});
