import fc from 'fast-check';
import { World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { MESSY_GAMES } from '../../adapters/conformance/messy-games.fixture.js';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { attach } from '../../agent/attach.fixture.js';
import { constant } from './game.fixture.js';
import { GameVariables } from './game-variables.js';
import { withVariables } from './with-variables.js';

const FRAMES = 8;

const small = fc.nat(7);
const actions = fc.array(
  fc.tuple(
    fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'remove', 'write', 'write', 'move', 'swap'),
    small,
    small,
  ),
  { maxLength: 4 },
);
const frames = fc.array(fc.record({ played: actions, turns: fc.array(actions, { maxLength: 3 }) }), {
  minLength: FRAMES,
  maxLength: FRAMES,
});

describe.each(MESSY_GAMES.filter(({ name }) => name !== 'bitecs 0.3'))('$name', ({ name, create }) => {
  test('a game with any turns taken back between its frames has the history of one without', async () => {
    const historyOf = async (script, hasTurns) => {
      const lib = create();
      const variables = new GameVariables();
      for (const entry of Object.entries(lib.variables)) variables.add(constant(...entry));
      const adapter = withVariables(
        lib.target instanceof World ? fromNative(lib.target) : lib.target,
        variables,
        () => false,
      );
      const { game, scope, client } = await attach(adapter, { via: 'postMessage', history: { everySystem: true } });
      const act = (list) => {
        for (const action of list) lib.act(...action);
      };
      let frame = 0;
      const tick = scope.schedule({ play: () => act(script[frame++].played) });
      for (const { turns } of script) {
        tick(1);
        for (const turn of hasTurns ? turns : []) adapter.takingBack(() => act(turn));
      }
      const seen = [];
      for (let at = 1; at < FRAMES; at++) {
        const { moments } = (await game.seek(at)).past;
        for (const turn of hasTurns ? script[at].turns : []) adapter.takingBack(() => act(turn));
        seen.push(
          moments,
          await game.query(name === 'miniplex' ? 'at, mesh, path' : 'Body'),
          structuredClone(lib.visible()),
        );
      }
      await game.seek('now');
      seen.push(structuredClone(lib.visible()));
      client.close();
      scope.close();
      lib.close?.();
      return seen;
    };
    const property = fc.asyncProperty(frames, async (script) => {
      expect(await historyOf(script, true)).toEqual(await historyOf(script, false));
    });
    await fc.assert(property, { seed: 5, numRuns: 12 });
  });
});
