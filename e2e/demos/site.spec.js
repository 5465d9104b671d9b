import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import sirv from 'sirv';
import { ROOT } from '../../scripts/run.js';
import { test as base, expect } from '../fixtures.js';
import { Learner } from './learner.js';

const FOLDER = '/classes/autumn/ecs';
const SOURCES = /^(ecs|bridge|inspector|demo-game|scripts|(package|tsconfig|vite).*\.(json|ts))$/;

/** Each file that docs/lessons.md tells a teacher to save, as its path and text. */
function filesOfTheGuide() {
  const guide = readFileSync(join(ROOT, 'docs', 'lessons.md'), 'utf8');
  return [...guide.matchAll(/as `(demo-game\/\S+)`:\n\n```\w+\n(.*?)^```/gms)].map(([, path, text]) => [path, text]);
}

const test = base.extend({
  /** The address of the static site, built in a copy of the project by a teacher who followed the guide. */
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const copy = mkdtempSync(join(tmpdir(), 'tickscope-site-'));
      for (const name of readdirSync(ROOT).filter((each) => SOURCES.test(each)))
        cpSync(join(ROOT, name), join(copy, name), { recursive: true, preserveTimestamps: true });
      symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
      for (const [path, text] of filesOfTheGuide()) {
        mkdirSync(dirname(join(copy, path)), { recursive: true });
        writeFileSync(join(copy, path), text);
      }
      execSync('npm run build:site', { cwd: copy, stdio: 'pipe' });
      const files = sirv(join(copy, 'site'));
      const server = createServer((request, response) => {
        if (!request.url.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
        request.url = request.url.slice(FOLDER.length);
        return files(request, response);
      }).listen(0, '127.0.0.1');
      await once(server, 'listening');
      await use(`http://127.0.0.1:${server.address().port}${FOLDER}/`);
      server.close().closeAllConnections();
      rmSync(copy, { recursive: true });
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  /** Fails a test in which the page dials a socket, misses a file or logs an error. */
  quiet: [
    async ({ page }, use) => {
      const noise = [];
      page.on('websocket', (socket) => noise.push(socket.url()));
      page.on('response', (response) => response.status() >= 400 && noise.push(response.url()));
      page.on('console', (message) => message.type() === 'error' && noise.push(message.text()));
      await use();
      expect(noise).toEqual([]);
    },
    { auto: true },
  ],
});

test('under a sub-path and with no hub, the site opens on Traffic, lists both Dungeon worlds and opens a recording', async ({
  site,
  page,
  dashboard,
}) => {
  await page.goto(site);
  await expect(dashboard.picker.getByRole('option')).toHaveText(['traffic']);
  await expect(dashboard.rows().first()).toContainText('Taxi 1');
  await dashboard.button('Pause').click();
  const recording = await dashboard.download(() => dashboard.button('Save recording').click());

  await page.frameLocator('iframe').getByRole('button', { name: 'Dungeon' }).click();
  await expect(dashboard.picker.getByRole('option')).toHaveText(['dungeon-server', 'dungeon-client']);
  await dashboard.button('Close the game').click();
  await expect(dashboard.clock).toHaveText('no frame');
  await expect(page.getByText(/\bhub\b/)).toHaveCount(0);

  await dashboard.upload('Open recording', 'traffic.tickscope', recording);
  await dashboard.query.fill('Fuel');
  await expect(dashboard.rows().first()).toContainText('Taxi 1');
});

test("the lesson of the teacher's guide is on the site, and can be completed", async ({ site, page, dashboard }) => {
  const learner = new Learner(dashboard);
  await page.goto(site);
  await learner.start('Wind');
  await learner.staysAt(0);
  await expect(learner.source).toContainText("world.system('blow'");
  await learner.select('Stone');
  await dashboard.addComponent('Light');
  await learner.staysAt(1);
  await learner.toggle('blow');
  await expect(page.getByText('Lesson finished')).toBeVisible();

  await learner.press('Leave the lessons');
  await expect(dashboard.picker.getByRole('option')).toHaveText(['traffic']);
  await expect(dashboard.query).toHaveValue('Position');
});
