import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commitWorkingTree, ENV_WITHOUT_GIT } from '../../scripts/repository.fixture.js';
import { ROOT } from '../../scripts/run.js';

function makeProject() {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-user-')));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module", "private": true }');
  return cwd;
}

function install(cwd, source) {
  // As variables, the settings also reach the npm that builds a package from Git.
  const env = {
    ...ENV_WITHOUT_GIT,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
  execSync(`npm install "${source}"`, { cwd, env, stdio: 'pipe' });
  return cwd;
}

function packAndInstall() {
  const cwd = makeProject();
  process.on('exit', () => rmSync(cwd, { recursive: true }));
  execSync(`npm pack --pack-destination "${cwd}"`, { cwd: ROOT, stdio: 'pipe' });
  return install(cwd, `./${readdirSync(cwd).find((file) => file.endsWith('.tgz'))}`);
}

/** The project that this worker has installed from the tarball, of which each caller gets a copy. */
let original;

/** Makes a user's project in a temporary folder, with the packed tarball installed. The caller removes the folder. */
export function installTarball() {
  original ??= packAndInstall();
  const cwd = makeProject();
  cpSync(original, cwd, { recursive: true, verbatimSymlinks: true });
  return cwd;
}

/** The same from a Git URL, for which npm clones the package, installs its tools and builds it. */
export function installFromGit() {
  const repository = commitWorkingTree();
  try {
    return install(makeProject(), `git+${pathToFileURL(repository)}`);
  } finally {
    rmSync(repository, { recursive: true, force: true });
  }
}
