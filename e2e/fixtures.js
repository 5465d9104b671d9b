import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import sirv from 'sirv';
import { build } from 'vite';
import { startHub } from '../dist/bridge/hub/index.js';
import { ROOT } from '../scripts/run.js';
import { alias } from '../vite.config.ts';
import { Dashboard } from './dashboard.js';

const PAGES = join(ROOT, 'e2e', 'pages');

async function stop(child, signal) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

export const test = base.extend({
  /** Two origins, neither the hub's, that serve the pages in `pages/`. */
  sites: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const outDir = mkdtempSync(join(tmpdir(), 'tickscope-pages-'));
      const input = ['game.html', 'transports.html'].map((file) => join(PAGES, file));
      await build({
        configFile: false,
        logLevel: 'error',
        root: PAGES,
        resolve: { alias },
        worker: { format: 'es' },
        build: { outDir, rolldownOptions: { input } },
      });
      const servers = [0, 1].map(() => createServer(sirv(outDir)).listen(0, '127.0.0.1'));
      await Promise.all(servers.map((server) => once(server, 'listening')));
      await use(servers.map((server) => `http://127.0.0.1:${server.address().port}`));
      for (const server of servers) server.close().closeAllConnections();
      rmSync(outDir, { recursive: true });
    },
    { scope: 'worker' },
  ],

  // biome-ignore lint/correctness/noEmptyPattern: as above.
  hub: async ({}, use) => {
    const hub = await startHub({ port: 0 });
    await use(hub);
    await hub.close();
  },

  dashboard: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    page.on('console', (message) => message.text().includes('Content Security Policy') && errors.push(message.text()));
    await use(new Dashboard(page));
    expect(errors).toEqual([]);
  },

  /** Runs Node with some arguments until the test ends. `printed` waits for a pattern in its output. */
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  node: async ({}, use) => {
    const children = [];
    await use((args, { cwd = ROOT, env } = {}) => {
      // Playwright forces colour on, which would put escape codes into the output.
      const child = spawn(process.execPath, args, { cwd, env: { ...process.env, FORCE_COLOR: undefined, ...env } });
      let output = '';
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (data) => {
          output += data;
        });
      }
      children.push(child);
      const printed = async (pattern) => {
        await expect.poll(() => output, { timeout: 90_000, intervals: [25] }).toMatch(pattern);
        return pattern.exec(output)[0];
      };
      return {
        printed,
        output: () => output,
        exited: once(child, 'close').then(([code]) => code),
        stop: (signal) => stop(child, signal),
      };
    });
    await Promise.all(children.map((child) => stop(child)));
  },

  /** Starts the test game on a transport, and opens the dashboard on it. */
  play: async ({ page, context, dashboard, hub, sites }, use) => {
    let child;
    const pageOf = (options) => `${sites[0]}/game.html?${new URLSearchParams({ options: JSON.stringify(options) })}`;
    const inPage = (target) => ({
      call: async (name, argument) => {
        await target.waitForFunction(() => window.game, null, { polling: 50 });
        return target.evaluate(([n, a]) => window.game[n](a), [name, argument]);
      },
      reload: () => target.goto(target.url()),
    });
    const starters = {
      postMessage: async (options) => {
        const game = pageOf({ ...options, url: false, allowOrigins: [new URL(hub.url).origin] });
        await page.goto(`${hub.url}#${new URLSearchParams({ game })}`);
        await dashboard.connected();
        return inPage(page.frames()[1]);
      },
      'WebSocket from a page': async (options) => {
        const tab = await context.newPage();
        await tab.goto(pageOf({ ...options, url: hub.gameUrl }));
        await page.bringToFront();
        await page.goto(hub.url);
        return inPage(tab);
      },
      'WebSocket from Node': async (options) => {
        const launch = async () => {
          if (child) await stop(child);
          child = fork(join(PAGES, 'node-game.js'), [JSON.stringify({ ...options, url: hub.gameUrl })], {
            execArgv: [],
          });
          await once(child, 'message');
        };
        await launch();
        await page.goto(hub.url);
        const call = async (...message) => {
          child.send(message);
          return (await once(child, 'message'))[0].result;
        };
        return { call, reload: launch };
      },
    };
    await use(async (transport, options = {}) => {
      const game = await starters[transport](options);
      await dashboard.connected();
      return { ...game, state: () => game.call('state') };
    });
    if (child) await stop(child);
  },
});

export { expect };
