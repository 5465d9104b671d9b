import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/run.js';
import { median } from '../measure.js';

const PAIRS = 5;

function noteFirstDrawing() {
  for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext]) {
    for (const name of ['drawArrays', 'drawElements']) {
      prototype[name] = () => {
        window.hasDrawn = true;
      };
    }
  }
}

async function timeStart(browser, folder, auto) {
  const cacheDir = mkdtempSync(join(ROOT, 'node_modules', '.vite-cold-'));
  const page = await browser.newPage({ viewport: { width: 360, height: 240 } });
  await page.addInitScript(noteFirstDrawing);
  const start = performance.now();
  const server = fork(new URL('serve.js', import.meta.url), [folder, String(auto), cacheDir]);
  const [url] = await once(server, 'message');
  await page.goto(url, { timeout: 120_000 });
  await page.waitForFunction(() => window.hasDrawn, undefined, { polling: 10, timeout: 120_000 });
  const ms = performance.now() - start;
  await page.close();
  server.kill('SIGKILL');
  await once(server, 'exit');
  rmSync(cacheDir, { recursive: true });
  return ms;
}

/** Milliseconds from starting a dev server, with nothing cached, until the game first draws. */
export async function timeColdStart(browser, { folder }) {
  const pairs = [];
  for (let i = 0; i < PAIRS; i++)
    pairs.push([await timeStart(browser, folder, false), await timeStart(browser, folder, true)]);
  const [plain, transformed] = [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
  return { plain, transformed, ratio: transformed / plain };
}
