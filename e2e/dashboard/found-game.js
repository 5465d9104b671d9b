import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../../scripts/run.js';
import { test as base, expect } from '../fixtures.js';

export const test = base.extend({
  /** Writes a project's files, and runs its `game.js` under `tickscope/register`. Its world is called arena. */
  unchangedGame: async ({ hub, node }, use) => {
    const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-found-')));
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules', 'tickscope'), 'junction');
    symlinkSync(join(ROOT, 'node_modules', 'miniplex'), join(cwd, 'node_modules', 'miniplex'), 'junction');
    // A busy machine would thin history, and then not every writer is known.
    const manifest = { name: 'arena', type: 'module', tickscope: { history: { everySystem: true } } };
    let game;
    await use(async (files) => {
      await game?.stop();
      for (const [file, text] of Object.entries({ 'package.json': JSON.stringify(manifest), ...files })) {
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), text);
      }
      game = node(['--import', 'tickscope/register', 'game.js'], { cwd, env: { TICKSCOPE_URL: hub.gameUrl } });
      return game;
    });
    await game?.stop();
    rmSync(cwd, { recursive: true, force: true });
  },
});

export { expect };
