import { chromium } from '@playwright/test';
import { EXAMPLES } from '../../e2e/libraries/example-games.js';
import { WEBGL_ARGS } from '../../e2e/libraries/example-server.js';
import { ensureBrowser } from '../../scripts/browser.js';
import '../../scripts/hub-dir.js';
import { printTable, printTargets } from '../report.js';
import { timeColdStart } from './cold-start.js';
import { timeFrames } from './frames.js';
import { timePools } from './pools.js';

// What it costs a game to be attached without changes.

const results = [];
const browser = await chromium.launch({ executablePath: await ensureBrowser(), args: WEBGL_ARGS });
for (const example of EXAMPLES)
  results.push([`${example.folder}: a frame with history off`, await timeFrames(browser, example), 1.15]);
for (const example of EXAMPLES)
  results.push([`${example.folder}: a cold start`, await timeColdStart(browser, example), 1.5]);
await browser.close();
for (const [kind, what] of Object.entries({ typed: 'typed arrays', objects: 'objects' })) {
  for (const alive of [300, 30_000]) {
    const label = `A frame with history, and particles in ${what}, ${alive.toLocaleString('en')} alive`;
    results.push([label, await timePools(kind, alive), 2]);
  }
}

printTable(
  ['Case', 'Without, ms', 'With, ms'],
  results.map(([what, { plain, transformed }]) => [what, plain, transformed]),
);
printTargets(results.map(([what, { ratio }, limit]) => [`${what}, times without`, ratio, limit]));
