import './build.js';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ensureBrowser } from './browser.js';
import { ROOT, runBin } from './run.js';

// A missing browser is installed while the checks that need none are running.
const checked = once(spawn(process.execPath, ['scripts/check.js'], { cwd: ROOT, stdio: 'inherit' }), 'exit');
const CHROME_PATH = await ensureBrowser();
const [status] = await checked;
if (status !== 0) process.exit(status ?? 1);
runBin('@playwright/test', 'playwright', ['test'], { env: { ...process.env, CHROME_PATH } });
