import { expect, test, vi } from 'vitest';
import { played } from '../../../history/played.fixture.js';
import { brawl, LIBRARIES } from '../../conformance/games.fixture.js';

test.each(LIBRARIES.filter(({ name, rewinds }) => rewinds && name !== 'tickscope'))(
  "$name is recorded and rewound where the page's policy forbids making code",
  async ({ create }) => {
    const lib = create();
    const { systems, state } = brawl(lib, 1, 600);
    const refused = vi.fn(function refuse() {
      throw new EvalError('Code generation from strings is not allowed.');
    });
    refused.prototype = Function.prototype;
    vi.stubGlobal('Function', refused);
    const { game } = await played(lib.target, systems, 4).finally(() => vi.unstubAllGlobals());
    const end = state();
    await game.seek(1);
    await game.step(3);
    // It asks once at most, since each refusal is reported to the page.
    expect([state(), refused.mock.calls.length <= 1]).toEqual([end, true]);
  },
);
