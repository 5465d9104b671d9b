import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/run.js';

/** The project that this worker has installed, of which each caller gets a copy. */
let original;

const makeFolder = () => realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-user-')));

function packAndInstall() {
  const cwd = makeFolder();
  process.on('exit', () => rmSync(cwd, { recursive: true }));
  execSync(`npm pack --pack-destination "${cwd}"`, { cwd: ROOT, stdio: 'pipe' });
  const [tarball] = readdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module", "private": true }');
  execSync(`npm install --prefer-offline --no-audit --no-fund ./${tarball}`, { cwd, stdio: 'pipe' });
  return cwd;
}

/** Makes a project of a user's in a temporary folder, with the packed tarball installed, and gives the folder. */
export function installTarball() {
  original ??= packAndInstall();
  const cwd = makeFolder();
  cpSync(original, cwd, { recursive: true, verbatimSymlinks: true });
  return cwd;
}
