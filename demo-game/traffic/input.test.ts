import { expect, test } from 'vitest';
import { startGame } from './game.fixture.js';
import { Actions } from './input.js';

function watch(action) {
  const game = startGame();
  const states = (frames) =>
    Array.from({ length: frames }, () => {
      game.run();
      return game.world.resource(Actions)[action];
    });
  return { ...game, states };
}

test('an action is just pressed, down until its last key is let go, and just released', () => {
  const { controls, states } = watch('panLeft');
  controls.press('KeyA', 'panLeft');
  expect(states(2)).toEqual(['justPressed', 'down']);
  controls.press('ArrowLeft', 'panLeft');
  controls.release('KeyA');
  expect(states(1)).toEqual(['down']);
  controls.release('ArrowLeft');
  expect(states(2)).toEqual(['justReleased', 'up']);
});

test('taps that are shorter than a frame, in frames that follow each other, all count', () => {
  const { tap, states } = watch('zoomIn');
  tap('zoomIn');
  expect(states(1)).toEqual(['justPressed']);
  tap('zoomIn');
  expect(states(4)).toEqual(['justReleased', 'justPressed', 'justReleased', 'up']);
});

test('a press of build while paused waits for the next frame', () => {
  const { world, tap, states } = watch('build');
  world.paused = true;
  tap('build');
  expect(states(2)).toEqual(['up', 'up']);
  world.paused = false;
  expect(states(1)).toEqual(['justPressed']);
});
