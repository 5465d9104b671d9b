import { World as MiniplexWorld } from 'miniplex';
import { World } from 'tickscope';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { attach } from './attach.fixture.js';

describe.each([
  ['the runtime', () => new World()],
  ['another library', () => fromMiniplex(new MiniplexWorld())],
])('scheduling again in %s', (_, create) => {
  /** A game of steer, move and draw. `outline` lists its systems in order, with a star on those that are `always`. */
  async function scheduled() {
    const { scope, game } = await attach(create(), { via: 'port' });
    const log = [];
    const named = (names, mark = '') => Object.fromEntries(names.map((name) => [name, () => log.push(name + mark)]));
    const tick = scope.schedule(named(['steer', 'move', 'draw']), { always: ['draw'] });
    const outline = async () => (await game.systems()).map(({ name, always }) => name + (always ? '*' : '')).join(' ');
    return { scope, tick, log, named, outline };
  }

  test("a module's alphabetical exports replace the code, and keep the order and what is always run", async () => {
    const { scope, tick, log, named, outline } = await scheduled();
    scope.schedule(named(['draw', 'move', 'steer'], '2'));
    tick(1);
    expect([log, await outline()]).toEqual([['steer2', 'move2', 'draw2'], 'steer move draw*']);
    scope.schedule(named(['aim', 'draw', 'steer']));
    expect(await outline()).toBe('steer draw* aim');
  });

  test('any other order, and any call with options, is taken as it is written', async () => {
    const { scope, named, outline } = await scheduled();
    scope.schedule(named(['move', 'steer', 'draw']));
    expect(await outline()).toBe('move steer draw');
    scope.schedule(named(['draw', 'move', 'steer']), {});
    expect(await outline()).toBe('draw move steer');
    scope.schedule(named(['aim', 'draw', 'move', 'steer']));
    expect(await outline()).toBe('aim draw move steer');
  });
});
