import { tickscope } from 'tickscope/vite';
import { expect, test } from 'vitest';

function startWithRollup(rollupVersion) {
  for (const plugin of tickscope()) plugin.buildStart?.call({ meta: { rollupVersion } });
}

test('Vite 3, which has Rollup 2, is refused with a way forward', () => {
  expect(() => startWithRollup('2.79.2')).toThrow(/needs Vite 4 or later.*npx tickscope/);
  expect(() => startWithRollup('3.29.5')).not.toThrow();
});
