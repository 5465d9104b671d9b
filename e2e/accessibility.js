import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from '@playwright/test';

const AXE = createRequire(import.meta.resolve('@axe-core/playwright')).resolve('axe-core/axe.min.js');

/**
 * Expects axe to find nothing serious in a page or a frame, or in the part of it that `selector` names. Frames inside it
 * are left to calls of their own. Axe is loaded once for each document, since that costs more than a scan.
 */
export async function expectAccessible(frame, selector = 'html') {
  if (!(await frame.evaluate(() => 'axe' in window))) await frame.evaluate(`${readFileSync(AXE, 'utf8')};0`);
  const faults = await frame.evaluate(async (part) => {
    const { violations } = await axe.run(part, { iframes: false, resultTypes: ['violations'] });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }, selector);
  expect(faults).toEqual([]);
}
