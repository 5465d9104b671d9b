import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { connect } from '../dist/bridge/client/index.js';
import { binOf, ROOT } from '../scripts/run.js';
import { test as base, expect } from './fixtures.js';
import { installTarball } from './package/user-project.js';

/** The major versions of Vite that the plugin is tested on, oldest first. */
export const VITE_VERSIONS = [4, 5, 6, 7, 8];
const NEWEST_VITE = VITE_VERSIONS.at(-1);

/** The name under which this repository installs a version. */
const packageOf = (version) => (version === NEWEST_VITE ? 'vite' : `vite${version}`);

const link = (name, into, as = name) =>
  symlinkSync(join(ROOT, 'node_modules', name), join(into, 'node_modules', as), 'junction');

export const test = base.extend({
  /** A folder in which the packed Tickscope is installed, and all other packages of this repository can be imported. */
  installed: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = installTarball();
      const present = readdirSync(join(folder, 'node_modules'));
      for (const name of readdirSync(join(ROOT, 'node_modules')))
        if (!name.startsWith('.') && !present.includes(name)) link(name, folder);
      await use(folder);
      rmSync(folder, { recursive: true });
    },
    { scope: 'worker', timeout: 300_000 },
  ],

  /**
   * `viteProject(source, version)` makes a user's project on a version of Vite, by default the newest. `source` is a
   * folder to copy, or the text of each file by its path. The project has:
   *
   * - `cwd`, its folder, and `env`, with which the command line finds its hub;
   * - `run(...args)`, which runs its Vite, and `cli(...args)`, which runs its `tickscope`, both as the `node` fixture does;
   * - `edit(file, from, to)`, which replaces some text in a file.
   */
  viteProject: async ({ installed, node }, use) => {
    await use((source, version = NEWEST_VITE) => {
      const cwd = mkdtempSync(join(installed, 'game-'));
      // With a package.json of its own, it gets its own cache of bundled dependencies.
      const files = { 'package.json': '{ "type": "module" }', ...(typeof source === 'string' ? {} : source) };
      for (const [file, text] of Object.entries(files)) {
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), text);
      }
      if (typeof source === 'string') cpSync(source, cwd, { recursive: true });
      mkdirSync(join(cwd, 'node_modules'), { recursive: true });
      link(packageOf(version), cwd, 'vite');

      const env = { NO_COLOR: '1', TICKSCOPE_HUB_DIR: join(cwd, 'node_modules', '.hubs') };
      const written = new Map();
      return {
        cwd,
        env,
        run: (...args) => node([binOf(packageOf(version), 'vite'), ...args], { cwd, env }),
        cli: (...args) =>
          node([join(installed, 'node_modules/tickscope/dist/bridge/cli/main.js'), ...args], { cwd, env }),
        edit: async (file, from, to) => {
          const text = readFileSync(join(cwd, file), 'utf8');
          expect(text).toContain(from);
          // Vite's watcher drops a change that comes within 50 ms of the last to that file.
          await expect.poll(() => Date.now() - (written.get(file) ?? 0)).toBeGreaterThan(300);
          writeFileSync(join(cwd, file), text.replace(from, to));
          written.set(file, Date.now());
        },
      };
    });
  },

  /**
   * `await devServer(source, version)` makes such a project, and runs its dev server until the test ends. It adds `vite`,
   * the process; `page`, the game's address; `url`, the dashboard's; and `client`, which is connected to the hub.
   */
  devServer: async ({ viteProject }, use) => {
    const clients = [];
    await use(async (source, version) => {
      const project = viteProject(source, version);
      const vite = project.run('--host', '127.0.0.1', '--port', '0');
      const url = await vite.printed(/(?<=Tickscope: )http\S+(?=\n)/);
      const client = await connect(url);
      clients.push(client);
      return { ...project, vite, url, client, page: new URL('..', url).href };
    });
    for (const client of clients) client.close();
  },
});

export { expect };
