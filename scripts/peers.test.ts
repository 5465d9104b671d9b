import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './run.js';

const { peerDependencies, peerDependenciesMeta } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** npm's exit code for installing a package with these peers, in a game that has `version` of each. It needs no network. */
function installBeside(version, peers) {
  const cwd = mkdtempSync(join(tmpdir(), 'tickscope-peers-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const manifests = [
    { name: 'tickscope', version: '1.0.0', peerDependencies: peers, peerDependenciesMeta },
    ...Object.keys(peers).map((name) => ({ name, version })),
  ];
  for (const manifest of manifests) {
    mkdirSync(join(cwd, manifest.name));
    writeFileSync(join(cwd, manifest.name, 'package.json'), JSON.stringify(manifest));
  }
  const dependencies = Object.fromEntries(manifests.map(({ name }) => [name, `file:${name}`]));
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ dependencies }));
  // With another version in its cache, npm would put that in place of the game's.
  const command = 'npm install --install-links --offline --cache .cache --dry-run --no-audit --no-fund';
  return spawnSync(command, { cwd, shell: true }).status;
}

test.each(['0.0.1', '99.0.0-beta.1'])('npm installs the package beside version %s of each optional peer', (version) => {
  expect(installBeside(version, peerDependencies)).toBe(0);
});

test('a narrower range would fail that test', () => {
  expect(installBeside('0.0.1', { ...peerDependencies, vite: '>=4' })).toBe(1);
});
