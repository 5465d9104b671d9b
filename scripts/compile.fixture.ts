import { spawnSync } from 'node:child_process';
import { binOf, ROOT } from './run.js';

/** Compiles a file as a user's strict project would, against the built package, and gives the compiler's complaints. */
export function compile(file, ...flags) {
  const options = [
    '--ignoreConfig',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
    '--skipLibCheck',
  ];
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [binOf('typescript', 'tsc'), ...options, ...flags, file],
    { cwd: ROOT, encoding: 'utf8' },
  );
  return status === 0 ? '' : `${stdout}${stderr}` || 'The compiler failed.';
}
