import { createHash } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { install } from './install.js';
import { ROOT, runBin } from './run.js';

const SOURCES = ['ecs', 'bridge', 'inspector', 'demo-game'];
const SETTINGS = [
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
  'vite.config.ts',
  'scripts/build.js',
  'scripts/lesson-catalogue.ts',
];
const FONTS = ['@fontsource-variable/inter', '@fontsource-variable/jetbrains-mono'];
const STAMP = join(ROOT, 'dist', '.sources');

function hashSources() {
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...files.sort()]) {
    if (!/\.(test|fixture)\./.test(file) && statSync(join(ROOT, file)).isFile())
      hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest('hex');
}

install();
const hash = hashSources();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== hash) {
  // Progress goes to standard error, since `npm pack --json` runs this and owns standard output.
  console.error('Building…');
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  runBin('typescript', 'tsc', ['-p', 'tsconfig.build.json']);
  for (const mode of ['production', 'demo', 'auto']) {
    runBin('vite', 'vite', ['build', '--mode', mode, '--logLevel', 'warn'], {
      env: { ...process.env, NODE_ENV: 'production' },
    });
  }
  // Vite lists the licences of bundled code, but not of fonts.
  for (const font of FONTS) {
    const licence = readFileSync(join(ROOT, 'node_modules', font, 'LICENSE'), 'utf8');
    appendFileSync(join(ROOT, 'dist/dashboard/licenses.md'), `\n## ${font}\n\n${licence}`);
  }
  // Nor does it list what only a worker imports.
  const rotLicence = readFileSync(join(ROOT, 'node_modules/rot-js/license.txt'), 'utf8');
  appendFileSync(join(ROOT, 'dist/dashboard/demo-game/licenses.md'), `\n## rot-js\n\n${rotLicence}`);
  chmodSync(join(ROOT, 'dist/bridge/cli/main.js'), 0o755);
  writeFileSync(STAMP, hash);
}
