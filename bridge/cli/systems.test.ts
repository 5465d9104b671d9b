import { World } from 'tickscope';
import { expect, test } from 'vitest';
import { attach, refusal } from '../agent/attach.fixture.js';
import { startGame } from '../auto/tests/node-game.fixture.js';
import { TWO_INITS } from '../auto/tests/viewed-games.fixture.js';
import { always, systems, toggle } from './systems.js';

const cellsOf = async (game) => (await systems(game)).lines.map((line) => line.split(/ {2,}/));

test('systems of one name are listed, chosen and named by where they are written', async () => {
  const { game, play } = await startGame(TWO_INITS);
  await play(10);
  const [physics, rules] = await game.systems();
  expect((await cellsOf(game)).map((cells) => cells.slice(1, 3))).toEqual([
    ['NAME', 'SITE'],
    ['init', 'src/physics.js:2'],
    ['init', 'src/rules.js:3'],
    ['drawHud', 'src/hud.js:3'],
  ]);
  expect(await refusal(toggle(game, {}, 'init'))).toBe(
    `ambiguous-system: 2 systems are called "init". Use one of the ids "${physics.id}" (src/physics.js:2), "${rules.id}" (src/rules.js:3).`,
  );
  expect((await game.changes({ system: 'rules.js:3' })).groups).toMatchObject([{ component: 'score' }]);
  expect(await game.writes(null, 'score', { limit: 1, systemIds: true })).toMatchObject([{ systemId: rules.id }]);
  expect((await game.addBreakpoint({ kind: 'system', system: physics.id })).label).toBe('before init (physics.js:2)');
  expect((await toggle(game, {}, 'rules.js:3')).lines).toEqual(['init (rules.js:3) is off.']);
  expect((await game.systems()).map(({ enabled }) => enabled)).toEqual([true, false, true]);
});

test('always overrules the guess of what runs while paused, and goes back to it', async () => {
  const { game, play } = await startGame(TWO_INITS);
  await play(10);
  const whilePaused = async () => (await cellsOf(game)).slice(1).map((cells) => cells[5]);
  expect(await whilePaused()).toEqual(['skipped (a guess)', 'skipped (a guess)', 'runs (a guess)']);
  expect((await always(game, {}, 'drawHud', 'off')).lines).toEqual(['drawHud is skipped while paused.']);
  expect((await always(game, {}, 'physics.js:2', 'on')).data).toMatchObject({ always: true, alwaysIsChosen: true });
  expect(await refusal(always(game, {}, 'drawHud', 'yes'))).toMatch(/^bad-argument: Give on, off or guess/);
  expect(await whilePaused()).toEqual(['runs (chosen)', 'skipped (a guess)', 'skipped (chosen)']);
  expect((await always(game, {}, 'drawHud', 'guess')).lines).toEqual([
    'drawHud runs while paused, as Tickscope guesses.',
  ]);
});

test('a game that is attached by hand has no sites and no guesses', async () => {
  const { world, game } = await attach(new World(), { via: 'port' });
  world.system('move', () => {});
  expect((await cellsOf(game))[0]).toEqual(['ID', 'NAME', 'PHASE', 'STATE', 'READS', 'WRITES']);
  expect(await refusal(always(game, {}, 'move', 'on'))).toMatch(/^unsupported: .*option always/);
});
