import { findBrowser } from '../../scripts/browser.js';
import { WEBGL_ARGS } from '../libraries/example-server.js';
import { expect, test } from '../vite-fixture.js';

test.use({ viewport: { width: 200, height: 160 }, launchOptions: { executablePath: findBrowser(), args: WEBGL_ARGS } });

/** Serves a game of one file, and pauses it once it has had some frames. */
async function open({ devServer, page }, file, source) {
  const { client, page: address } = await devServer({
    'vite.config.js': `import { tickscope } from 'tickscope/vite';
      export default { plugins: [tickscope({ auto: { history: { everySystem: true } } })] };`,
    'index.html': `<link rel="icon" href="data:,"><output></output><div id="root"></div><script type="module" src="/${file}"></script>`,
    [file]: source,
  });
  await page.goto(address);
  const game = await client.world(undefined, { timeout: 60_000 });
  await expect.poll(async () => (await game.status()).frame, { timeout: 60_000 }).toBeGreaterThan(40);
  return { game, frame: (await game.pause()).frame };
}

const animationFrames = (page, count) =>
  page.evaluate(async (left) => {
    for (let i = 0; i < left; i++) await new Promise(requestAnimationFrame);
  }, count);

for (const [limit, follows] of [
  [0, true],
  [20, false],
]) {
  test(`Pixi's ticker with a maxFPS of ${limit} is not taken for a stopped loop in a pause`, async ({
    devServer,
    page,
  }) => {
    const { game, frame } = await open(
      { devServer, page },
      'main.js',
      `import { Container, Ticker } from 'pixi.js';
      import { World } from 'miniplex';
      const world = new World(), sprite = new Container(), ticker = new Ticker();
      world.add({ position: { x: 0 } });
      function move() { for (const { position } of world.with('position')) position.x++; }
      function syncSprites() {
        for (const { position } of world.with('position')) sprite.x = position.x;
        document.querySelector('output').textContent = sprite.x;
      }
      ticker.maxFPS = ${limit};
      // The renderer is one more listener, and throws on a sprite that has been destroyed.
      ticker.add(() => { move(); syncSprites(); }).add(Function('if (window.isDestroyed) throw new Error()')).start();`,
    );
    await animationFrames(page, 15);
    await game.set((await game.query('position')).rows[0].id, 'position.x', 500);
    if (follows) await expect(page.locator('output')).toHaveText('500');
    expect((await game.step(2)).frame).toBe(frame + 2);
    await expect(page.locator('output')).toHaveText('502');
    await page.evaluate(() => Object.assign(window, { isDestroyed: true }) && undefined);
    await animationFrames(page, 15);
    await page.evaluate(() => Object.assign(window, { isDestroyed: false }) && undefined);
    expect((await game.seek(10)).past.leftOut).toBeUndefined();
    await expect(page.locator('output')).toHaveText('10');
    await game.resume();
    await expect.poll(async () => (await game.status()).frame).toBeGreaterThan(12);
  });
}

test("a useFrame for each entity is one system, and React's meshes follow edits and rewinds", async ({
  devServer,
  page,
}) => {
  const { game, frame } = await open(
    { devServer, page },
    'main.jsx',
    `import { Canvas, useFrame } from '@react-three/fiber';
    import { createWorld, trait } from 'koota';
    import { useQuery, WorldProvider } from 'koota/react';
    import { useRef } from 'react';
    import { createRoot } from 'react-dom/client';
    const Position = trait({ y: 20 }), world = createWorld();
    let frames = 0;
    function spawn() { if (frames++ % 5 === 0) world.spawn(Position); }
    function fall() {
      for (const entity of world.query(Position)) {
        const y = entity.get(Position).y - 1;
        y < 0 ? entity.destroy() : entity.set(Position, { y });
      }
    }
    function Loop() { useFrame(() => { spawn(); fall(); }); return null; }
    function Rock({ entity }) {
      const ref = useRef();
      useFrame((_, dt) => {
        if (!entity.isAlive()) return;
        ref.current.position.set(0, entity.get(Position).y, 0);
        ref.current.rotation.z += dt;
      });
      return <mesh ref={ref} />;
    }
    function Rocks() { return useQuery(Position).map((entity) => <Rock key={entity} entity={entity} />); }
    createRoot(document.getElementById('root')).render(
      <WorldProvider world={world}><Canvas onCreated={({ scene }) => (window.scene = scene)}><Loop /><Rocks /></Canvas></WorldProvider>,
    );`,
  );
  const expectMeshes = async () => {
    const places = (await game.query('Position')).rows.map(({ components }) => components.Position.y).sort();
    await expect
      .poll(() => page.evaluate(() => window.scene.children.map(({ position }) => position.y).sort()))
      .toEqual(places);
  };
  const spin = () => page.evaluate(() => window.scene.children[0].rotation.z);
  expect((await game.systems()).map(({ name, always }) => [name, always])).toEqual([
    ['spawn', false],
    ['fall', false],
    ['Rock', true],
  ]);
  expect(Object.keys((await game.resources()).values)).toEqual(['frames']);
  await expectMeshes();
  const before = await spin();
  await animationFrames(page, 5);
  expect(await spin()).toBeCloseTo(before, 4);
  for (const to of [frame - 17, 3, 'now']) {
    await game.seek(to);
    await expectMeshes();
  }
  await game.set((await game.query('Position')).rows[0].id, 'Position.y', 77);
  await expectMeshes();
});

test('a render method that also fades a screen shake draws the past, and the shake stands still', async ({
  devServer,
  page,
}) => {
  const { game } = await open(
    { devServer, page },
    'main.js',
    `import { World } from 'miniplex';
    class Game {
      world = new World(); ship = this.world.add({ x: 0 }); shake = 4;
      loop = () => { this.move(); this.render(); requestAnimationFrame(this.loop); };
      move() { for (const entity of this.world.with('x')) entity.x++; }
      render() { this.shake *= 0.9; document.querySelector('output').textContent = this.world.first.x; }
    }
    requestAnimationFrame(new Game().loop);`,
  );
  await game.seek(5);
  const shake = async () => (await game.resources()).values.Game.shake;
  await expect(page.locator('output')).toHaveText('5');
  await animationFrames(page, 5);
  expect(await shake()).toBeCloseTo(4 * 0.9 ** 5);
});
