import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from '../../dist/bridge/client/index.js';
import { Dashboard } from '../dashboard.js';
import { expect, test } from '../vite-fixture.js';

/** A small game, with more settings for its Vite. */
const gameWith = (settings = '') => ({
  'vite.config.js': `
    import { readFileSync } from 'node:fs';
    import tickscope from 'tickscope/vite';
    export default { plugins: [tickscope()], ${settings} };`,
  'index.html': '<!doctype html><title>Game</title><script type="module" src="/main.js"></script>',
  'main.js': `
    import { Name, World } from 'tickscope';
    import { inspect } from 'tickscope/agent';
    const world = new World();
    world.spawn(Name('Hero'));
    inspect(world, { name: 'arena' });`,
});

for (const version of [4, 8]) {
  test(`Vite ${version}: a game joins the hub from a page that a backend serves`, async ({ devServer, page }) => {
    const dev = await devServer(gameWith(), version);
    const html = ['@vite/client', 'main.js'].map((file) => `<script type="module" src="${dev.page}${file}"></script>`);
    const backend = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(html.join('')));
    await once(backend.listen(0, '127.0.0.1').unref(), 'listening');
    await page.goto(`http://127.0.0.1:${backend.address().port}`);
    expect((await (await dev.client.world('arena')).status()).entities).toBe(1);
    backend.close();
  });
}

test('in middleware mode, the hub works under a mount path', async ({
  viteProject,
  node,
  context,
  page,
  dashboard,
}) => {
  const server = `
    import { createServer as createHttpServer } from 'node:http';
    import { createServer } from 'vite';
    const own = createHttpServer();
    const vite = await createServer({ server: { middlewareMode: true, hmr: { server: own } } });
    // This is what app.use('/game', vite.middlewares) does in Express.
    own.on('request', (request, response) => {
      Object.assign(request, { originalUrl: request.url, url: request.url.slice('/game'.length) });
      vite.middlewares(request, response);
    });
    own.listen(0, '127.0.0.1', () => console.log('Game: http://127.0.0.1:' + own.address().port + '/game/'));`;
  const running = node(['server.js'], viteProject({ ...gameWith("base: '/game/'"), 'server.js': server }));
  await (await context.newPage()).goto(await running.printed(/(?<=Game: )\S+(?=\n)/));
  await page.bringToFront();
  await page.goto(await running.printed(/(?<=Tickscope: )\S+(?=\n)/));
  await expect(dashboard.rows()).toHaveText([/Hero/]);
});

test('the dock opens in a page that requires Trusted Types', async ({ devServer, page }) => {
  const policy = `server: { headers: { 'Content-Security-Policy': "require-trusted-types-for 'script'" } }`;
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto((await devServer(gameWith(policy))).page);
  await page.getByRole('button', { name: 'Open Tickscope' }).click();
  await expect(new Dashboard(page.frameLocator('iframe')).rows()).toHaveText([/Hero/]);
  expect(errors).toEqual([]);
});

test("the command line trusts the user's own hub with a self-signed certificate, and no other", async ({
  viteProject,
}) => {
  const project = viteProject(
    gameWith("server: { https: { key: readFileSync('key.pem'), cert: readFileSync('cert.pem') } }"),
  );
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=localhost';
  execFileSync('openssl', request.split(' '), { cwd: project.cwd, stdio: 'ignore' });
  const url = await project.run('--host', '127.0.0.1', '--port', '0').printed(/(?<=Tickscope: )https\S+(?=\n)/);
  const worlds = async (...args) => {
    const cli = project.cli('worlds', ...args);
    return `${await cli.exited} ${cli.output()}`;
  };
  for (const args of [[], ['--url', url], ['--url', new URL(url).origin]])
    expect(await worlds(...args)).toBe('0 No game is connected.\n');
  const untrusted = /self.signed certificate.*NODE_EXTRA_CA_CERTS/;
  expect(await worlds('--url', `${url}0`)).toMatch(untrusted);
  await expect(connect(url)).rejects.toThrow(untrusted);
});
