import './build.js';
import { ensureBrowser } from './browser.js';
import { runBin } from './run.js';

const CHROME_PATH = await ensureBrowser();
runBin('@biomejs/biome', 'biome', ['ci', '--error-on-warnings', '.']);
runBin('typescript', 'tsc', []);
runBin('vitest', 'vitest', ['run']);
runBin('@playwright/test', 'playwright', ['test'], { env: { ...process.env, CHROME_PATH } });
