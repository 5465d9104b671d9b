import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { binOf } from './run.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];

/** Where Chrome installs itself without joining PATH. */
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Chromium loads its address bar's menus as web pages for each new window, which costs more than loading the dashboard. */
const ADDRESS_BAR_FEATURES = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];

/** Playwright turns these off. Chromium obeys only the last `--disable-features`, so ours has to repeat them. */
const PLAYWRIGHTS_FEATURES = [
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'TcpPortRandomizationWin',
  'ThirdPartyStoragePartitioning',
];

/** Stops Chromium from contacting its vendor, which stalls it on a machine without a network, and from needless work. */
export const BROWSER_ARGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // A game that names no hub would otherwise join one that the developer has running on the default port.
  '--host-resolver-rules=MAP 127.0.0.1:8425 ~NOTFOUND',
  `--disable-features=${[...ADDRESS_BAR_FEATURES, ...PLAYWRIGHTS_FEATURES]}`,
];

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A browser from the `CHROME_PATH` setting or from PATH, or undefined. Throws if the setting names none. */
export function findBrowser({ CHROME_PATH, PATH = '' } = process.env) {
  if (CHROME_PATH && !isProgram(CHROME_PATH)) throw new Error(`CHROME_PATH is ${CHROME_PATH}, which is not a program.`);
  const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return CHROME_PATH || [...onPath, ...USUAL_PLACES].find(isProgram);
}

const succeeds = (program, args, options) => spawnSync(program, args, { stdio: 'inherit', ...options }).status === 0;

async function playwrightsOwn() {
  const { chromium } = await import('@playwright/test');
  return [chromium.executablePath()].find(isProgram);
}

function installOnDebian() {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return undefined;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  succeeds('apt-get', ['update', '-qq'], { env });
  succeeds('apt-get', ['install', '-y', '-qq', 'chromium'], { env });
  return findBrowser();
}

function downloadPlaywrights() {
  succeeds(process.execPath, [binOf('@playwright/test', 'playwright'), 'install', '--no-shell', 'chromium'], {
    timeout: 300_000,
  });
  return playwrightsOwn();
}

/** The path of a Chrome or Chromium, installed if need be. Without one, it says what to install and ends the process. */
export async function ensureBrowser() {
  try {
    const path = findBrowser() ?? (await playwrightsOwn()) ?? installOnDebian() ?? (await downloadPlaywrights());
    if (path) return path;
    throw new Error(
      'Install Chrome or Chromium, or run "npx playwright install chromium", or set CHROME_PATH to one you have.',
    );
  } catch (error) {
    console.error(`No browser to run in. ${error.message}`);
    process.exit(1);
  }
}
