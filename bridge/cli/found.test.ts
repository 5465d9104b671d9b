import { expect, test } from 'vitest';
import { attach, refusal } from '../agent/attach.fixture.js';
import { startGame } from '../auto/tests/node-game.fixture.js';
import { TWO_INITS, WITHOUT_LOOP } from '../auto/tests/viewed-games.fixture.js';
import { found } from './found.js';

test('found lists the world, its loop, systems, other functions and variables, each with its place', async () => {
  const { game, play } = await startGame(TWO_INITS);
  await play(10);
  const { data, lines } = await found(game);
  expect(data).toEqual(await game.found());
  expect(game.info.capabilities.found).toBe(true);
  expect(lines.map((line) => line.trim().split(/ {2,}/))).toEqual(
    expect.arrayContaining([
      ['World', 'arena, made at src/world.js:2'],
      ['Loop', 'Driven by a timer'],
      ['init', 'src/physics.js:2'],
      ['init', 'src/rules.js:3'],
      ['gameLoop', 'game.js:5', expect.stringMatching(/^Dispatcher/)],
      ['score', 'src/rules.js:2', 'Recorded'],
      ['shown', 'src/hud.js:2', 'Left out: only systems that draw use it'],
    ]),
  );
  expect(lines.slice(-2)).toEqual(['Missing', '  None']);
});

test('the code that found gives for a missing loop makes the game one that can be stepped', async () => {
  const first = await startGame(WITHOUT_LOOP);
  const { lines } = await found(first.game);
  const [text, ...code] = lines.slice(lines.indexOf('Missing') + 1);
  expect(text).toContain('No loop has used this world yet');
  const { game, names } = await startGame(`${WITHOUT_LOOP}
    const gameLoop = () => move();
    const moveShips = () => world.entities[0].x++;
    ${code.join('\n')}
    update();`);
  await game.step(2);
  expect(await names()).toEqual(['move']);
  expect(await game.found()).toMatchObject({ loop: expect.stringContaining('handed over'), missing: [] });
});

test('a world that is attached by hand has nothing that was found', async () => {
  const { game } = await attach(undefined, { via: 'port' });
  expect([await game.found(), game.info.capabilities.found]).toEqual([null, undefined]);
  expect(await refusal(found(game))).toMatch(/^unsupported: .*auto: true.*tickscope\/register/);
});
