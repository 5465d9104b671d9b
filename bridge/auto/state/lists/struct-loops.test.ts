import { expect, test, vi } from 'vitest';
import { checkReplays } from '../replay.fixture.js';

test("pools are recorded and rewound where the page's policy forbids making code", async () => {
  const refused = vi.fn(function refuse() {
    throw new EvalError('Code generation from strings is not allowed.');
  });
  refused.prototype = Function.prototype;
  vi.stubGlobal('Function', refused);
  await checkReplays('miniplex').finally(() => vi.unstubAllGlobals());
  expect(refused).toHaveBeenCalledOnce();
});
