import { World } from 'tickscope';
import { expect, test } from 'vitest';
import { attach } from '../agent/attach.fixture.js';
import { pause, resume } from './control.js';

test('resume says why a game that has paused itself does not run', async () => {
  const { world, game } = await attach(new World(), { via: 'port' });
  world.paused = true;
  await pause(game);
  expect((await resume(game)).lines).toEqual([
    'Paused at frame 0.',
    expect.stringMatching(/^The game has paused itself/),
  ]);
  expect((await resume(game)).lines).toEqual(['Running at frame 0.']);
});
