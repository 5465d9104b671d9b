import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './run.js';

/** A Git hook that runs the tests sets variables such as GIT_INDEX_FILE, which would lead to the real repository. */
export const ENV_WITHOUT_GIT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^GIT_/.test(name)));

/** Runs Git in a folder, with none of the user's own settings, and gives its output. */
export function git(cwd, ...args) {
  const env = { ...ENV_WITHOUT_GIT, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  return execFileSync('git', args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

/**
 * Commits the project's files as they are now to a new repository in a temporary folder, and gives the folder. So a
 * test sees uncommitted work too, on any branch. The caller removes the folder.
 */
export function commitWorkingTree() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-repository-')));
  git(folder, 'init', '--bare');
  const inProject = (...args) => git(ROOT, `--git-dir=${folder}`, `--work-tree=${ROOT}`, ...args);
  inProject('add', '--all');
  inProject('-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', 'commit', '--message=Test');
  return folder;
}
