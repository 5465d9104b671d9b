import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../../dist/bridge/client/index.js';
import { ROOT } from '../../scripts/run.js';
import { expect, test } from '../fixtures.js';
import { installTarball } from './user-project.js';

const [, section] = readFileSync(join(ROOT, 'docs/attaching.md'), 'utf8').split(/^## (?:Whole programs|Options)$/m);
const programs = Array.from(section.matchAll(/^```js\n(.*?)^```/gms), ([, code]) => code);

test("each of the manual's whole programs runs on the packed tarball, and can be stepped, traced and rewound", async ({
  node,
  hub,
}) => {
  test.setTimeout(300_000);
  const cwd = installTarball();
  for (const library of ['miniplex', 'koota', 'bitecs'])
    symlinkSync(join(ROOT, 'node_modules', library), join(cwd, 'node_modules', library), 'junction');
  const client = await connect(hub.url);
  const engines = [];
  for (const code of programs) {
    writeFileSync(join(cwd, 'game.mjs'), code);
    const program = node(['game.mjs'], { cwd, env: { TICKSCOPE_URL: hub.gameUrl } });
    const game = await client.world();
    await expect.poll(async () => (await game.status()).frame).toBeGreaterThan(0);
    const { frame } = await game.step(2);
    const [{ id }] = (await game.query('Position.x > 0')).rows;
    const [{ system, before }] = await game.writes(id, 'Position.x');
    await game.seek(frame - 1);
    await game.set(id, 'Position.y', 1);
    expect([system, Object.values((await game.entity(id)).components), program.output()]).toEqual([
      'move',
      [{ x: before, y: 1 }],
      '',
    ]);
    engines.push(game.info.engine);
    await program.stop();
    await expect.poll(() => client.worlds()).toEqual([]);
  }
  client.close();
  rmSync(cwd, { recursive: true });
  expect(engines).toEqual(['tickscope', 'miniplex', 'koota', 'bitecs 0.4']);
});
