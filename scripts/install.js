import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './run.js';

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional) return true;
    return existsSync(join(ROOT, folder, 'package.json')) && readJson(folder, 'package.json').version === version;
  });
}

const npm = (...args) =>
  run('npm', [...args, '--ignore-scripts'], { shell: process.platform === 'win32', stdio: ['ignore', 2, 2] });

/** The tests install old versions under names such as `vite4`. When `npm install` adds one, it takes over `npx vite`. */
function isTakenByOldVersion(command) {
  const link = join(ROOT, 'node_modules', '.bin', command);
  return existsSync(link) && /node_modules.(vite|typescript)\d/.test(realpathSync(link));
}

/** Installs the packages of the lock file, unless they are all there. */
export function install() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Tickscope needs Node 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (!isInstalled()) {
    console.error('Installing packages…');
    npm('ci', '--include=dev', '--no-audit', '--no-fund');
  }
  if (['vite', 'tsc'].some(isTakenByOldVersion)) npm('rebuild', 'vite', 'typescript');
}
