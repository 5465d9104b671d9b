import { expect, test } from 'vitest';
import { compile } from '../../scripts/compile.fixture.js';

test('types flow from schemas, and misuse does not compile', () => {
  expect(compile('ecs/world/inference.fixture.ts', '--noEmit')).toBe('');
});
