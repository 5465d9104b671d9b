import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../scripts/run.js';

/** Makes a project of a user's in a temporary folder, with the packed tarball installed, and gives the folder. */
export function installTarball() {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-user-')));
  execSync(`npm pack --pack-destination "${cwd}"`, { cwd: ROOT, stdio: 'pipe' });
  const [tarball] = readdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module", "private": true }');
  execSync(`npm install --prefer-offline --no-audit --no-fund ./${tarball}`, { cwd, stdio: 'pipe' });
  return cwd;
}
