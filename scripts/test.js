import './build.js';
import { ensureBrowser } from './browser.js';
import { run, runBin } from './run.js';

const CHROME_PATH = await ensureBrowser();
run(process.execPath, ['scripts/check.js']);
runBin('@playwright/test', 'playwright', ['test'], { env: { ...process.env, CHROME_PATH } });
