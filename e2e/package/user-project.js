import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commitWorkingTree, ENV_WITHOUT_GIT } from '../../scripts/repository.fixture.js';
import { ROOT } from '../../scripts/run.js';

const MANIFEST = '{ "type": "module", "private": true }';

function makeProject() {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-user-')));
  writeFileSync(join(cwd, 'package.json'), MANIFEST);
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

/** The project that has been installed from the tarball. The first worker to need it makes it for the whole run. */
function packedProject() {
  const shared = join(process.env.TICKSCOPE_RUN_DIR, 'packed');
  if (existsSync(shared)) return shared;
  const cwd = mkdtempSync(`${shared}-`);
  writeFileSync(join(cwd, 'package.json'), MANIFEST);
  execSync(`npm pack --pack-destination "${cwd}"`, { cwd: ROOT, stdio: 'pipe' });
  install(cwd, `./${readdirSync(cwd).find((file) => file.endsWith('.tgz'))}`);
  try {
    renameSync(cwd, shared);
  } catch (error) {
    // Another worker may have been quicker.
    if (!existsSync(shared)) throw error;
  }
  return shared;
}

/** Makes a user's project in a temporary folder, with the packed tarball installed. The caller removes the folder. */
export function installTarball() {
  const cwd = makeProject();
  cpSync(packedProject(), cwd, { recursive: true, verbatimSymlinks: true });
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
