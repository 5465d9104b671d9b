import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, VITE_VERSIONS } from '../vite-fixture.js';

const config = (plugins) => `import { tickscope } from 'tickscope/vite';
  export default { plugins: [${plugins}], resolve: { alias: { bitecs: 'bitecs3' } }, worker: { format: 'es' } };`;

const GAME = {
  'package.json': '{ "name": "@me/arena", "type": "module" }',
  'vite.config.js': config('tickscope({ auto: { history: { everySystem: true } } })'),
  'index.html': '<link rel="icon" href="data:,"><output></output><script type="module" src="/src/main.ts"></script>',
  'src/main.ts': `import { addComponent, addEntity, createWorld, type IWorld } from 'bitecs';
    import { move, Position } from './move';
    let frames: number = 0;
    const world: IWorld = createWorld();
    addComponent(world, Position, addEntity(world));
    function loop(): void {
      move(world);
      document.querySelector('output')!.value = \`\${++frames} \${Position.x[0]}\`;
      requestAnimationFrame(loop);
    }
    requestAnimationFrame(loop);
    new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });`,
  'src/move.ts': `import { defineComponent, defineQuery, type IWorld, Types } from 'bitecs';
    export const Position = defineComponent({ x: Types.f32 });
    const moving = defineQuery([Position]);

    export function move(world: IWorld): void {
      for (const eid of moving(world)) {
        if (Position.x[eid] < 0) throw new Error('off the map');
        Position.x[eid] += 2;
      }
    }`,
  'src/worker.js': `import { World } from 'miniplex';
    const world = new World();
    world.add({ n: 0 });
    setInterval(function count() { for (const entity of world) entity.n++; }, 10);`,
};

for (const version of VITE_VERSIONS) {
  test(`on Vite ${version}, an unchanged game and its worker are found, paused and rewound`, async ({
    devServer,
    page,
  }) => {
    const { client, page: address } = await devServer(GAME, version);
    await page.goto(address);
    await expect
      .poll(
        () =>
          client
            .worlds()
            .map(({ info }) => info.name)
            .sort(),
        { timeout: 60_000 },
      )
      .toEqual(['arena', 'arena worker']);
    const [game, worker] = [await client.world('arena'), await client.world('arena worker')];
    await expect
      .poll(() => worker.systems())
      .toMatchObject([{ name: 'count', site: { file: 'src/worker.js', line: 4 } }]);
    await expect.poll(async () => (await game.status()).frame).toBeGreaterThan(10);
    expect(await game.systems()).toMatchObject([
      { name: 'move', site: { file: 'src/move.ts', line: 5 }, writes: ['Position'] },
    ]);

    // The loop's own line counts one more frame before it draws, and that is taken back.
    await game.seek(4);
    await expect(page.locator('output')).toHaveText('5 8');
    expect((await game.resources()).values.frames).toBe(4);
    await game.step(3);
    await expect(page.locator('output')).toHaveText('8 14');
  });
}

test("an exception's place maps back to the line that threw", async ({ devServer, page }) => {
  const { client, page: address } = await devServer(GAME);
  await page.goto(address);
  const game = await client.world('arena');
  await game.set((await game.query('Position')).rows[0].id, 'Position.x', -1e6);
  await expect.poll(async () => (await game.status()).stop?.system).toBe('move');
  const [, url, line, column] = /\((http.*move\.ts.*?):(\d+):(\d+)\)/.exec((await game.status()).stop.stack);
  const code = await (await fetch(url)).text();
  const map = JSON.parse(atob(/sourceMappingURL=data:[^,]*,(\S+)\s*$/.exec(code)[1]));
  const { SourceMap } = await import('node:module');
  expect(new SourceMap(map).findEntry(line - 1, column - 1).originalLine + 1).toBe(7);
  expect(map.sourcesContent).toEqual([GAME['src/move.ts']]);
});

test('a game that is written in its page is found too', async ({ devServer, page }) => {
  const { client, page: address } = await devServer({
    'vite.config.js': config('tickscope({ auto: true })'),
    'index.html': `<link rel="icon" href="data:,">
      <script type="module">${GAME['src/worker.js']}</script>`,
  });
  await page.goto(address);
  const game = await client.world();
  await expect.poll(() => game.systems()).toMatchObject([{ name: 'count', site: { file: 'index.html', line: 5 } }]);
});

test('a build is the same with the plugin as without it', async ({ viteProject }) => {
  const built = async (plugins) => {
    const { cwd, run } = viteProject({ ...GAME, 'vite.config.js': config(plugins) });
    await run('build').printed(/built in/);
    const files = readdirSync(join(cwd, 'dist'), { recursive: true }).filter((file) => /\.(js|html)$/.test(file));
    return files.sort().map((file) => [file, readFileSync(join(cwd, 'dist', file), 'utf8')]);
  };
  const plain = await built('');
  expect(plain).toHaveLength(3);
  expect(await built('tickscope({ auto: true })')).toEqual(plain);
});
