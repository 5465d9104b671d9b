import { saveWorld } from 'tickscope';
import { expect, test } from 'vitest';
import { Camera, PanCamera, toMap, viewOf, ZoomCamera } from './camera.js';
import { COLUMNS, ROWS } from './components.js';
import { startGame } from './game.fixture.js';

test('a key pans for as long as it is down, and stops at the edge of the map', () => {
  const { world, controls, run } = startGame();
  const camera = world.resource(Camera);
  controls.press('key', 'panRight');
  run(10);
  controls.release('key');
  const { x } = camera;
  run(10);
  expect([x > COLUMNS / 2, camera.x]).toEqual([true, x]);
  controls.press('key', 'panUp');
  run(100);
  expect(viewOf(world).top).toBeCloseTo(0);
});

test('the pointer pans when it rests at an edge, and not when it only crosses one', () => {
  const { world, controls, run } = startGame();
  controls.pointer = { x: 3, y: 100 };
  run(5);
  expect(world.resource(Camera).x).toBe(COLUMNS / 2);
  run(200);
  expect(viewOf(world).left).toBeCloseTo(0);
});

test('the wheel zooms about the pointer', () => {
  const { world, controls, run } = startGame();
  controls.pointer = { x: 700, y: 60 };
  const before = toMap(viewOf(world), controls.pointer);
  controls.wheel = 3;
  run();
  const after = toMap(viewOf(world), controls.pointer);
  expect(viewOf(world).tile).toBe(41);
  expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(0.05);
});

test.each([1e6, 1e-6, Number.NaN])('events of size %d leave the whole picture on the map', (size) => {
  const { world, controls } = startGame();
  world.emit(ZoomCamera, { factor: size });
  world.emit(PanCamera, { x: size, y: -size });
  const { left, top, tile } = viewOf(world);
  const { width, height } = controls.viewport;
  expect(Math.max(left, top, width - left - COLUMNS * tile, height - top - ROWS * tile)).toBeLessThanOrEqual(0);
});

test('the overview lasts while its key is held', () => {
  const { world, controls, run } = startGame();
  const before = viewOf(world);
  controls.press('key', 'overview');
  run(3);
  expect(viewOf(world).tile * ROWS).toBeLessThanOrEqual(controls.viewport.height);
  controls.release('key');
  run();
  expect(viewOf(world)).toEqual(before);
});

test('moving the camera while paused changes nothing else of the future', () => {
  const [still, moved] = [startGame(), startGame()];
  moved.world.paused = true;
  moved.controls.press('key', 'panLeft');
  moved.run(20);
  moved.controls.release('key');
  moved.world.paused = false;
  const [a, b] = [still, moved].map(({ world, run }) => {
    run(400);
    return JSON.parse(saveWorld(world));
  });
  expect(b.resources.Camera.x).toBeLessThan(a.resources.Camera.x);
  b.resources.Camera.x = a.resources.Camera.x;
  expect(b).toEqual(a);
});
