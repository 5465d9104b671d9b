import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { BROWSER_ARGS, findBrowser } from './scripts/browser.js';
import './scripts/hub-dir.js';

// What the workers of one run share, such as the packed package. They inherit the variable.
if (process.env.TICKSCOPE_RUN_DIR === undefined) {
  const folder = mkdtempSync(join(tmpdir(), 'tickscope-run-'));
  process.env.TICKSCOPE_RUN_DIR = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
}

export default defineConfig({
  testDir: 'e2e',
  // Files run side by side, so a test takes its own ports and folders. Each keeps about one core busy.
  workers: Math.min(availableParallelism(), 4),
  // The build is plain JavaScript, which Playwright need not compile again.
  build: { external: ['**/dist/**'] },
  forbidOnly: true,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    colorScheme: 'dark',
    actionTimeout: 20_000,
    launchOptions: { executablePath: findBrowser(), args: BROWSER_ARGS },
  },
});
