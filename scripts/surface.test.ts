import { expect, test } from 'vitest';
import { publicSurface } from './surface.js';

// After adding a name, run `npx vitest run surface -u`. A released name is never removed.
test('the public surface is the one listed', async () => {
  await expect(await publicSurface()).toMatchFileSnapshot('../docs/surface.txt');
});
