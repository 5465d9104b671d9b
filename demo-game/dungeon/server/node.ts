import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runLoop } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { createHost } from './host.js';
import { listen } from './listen.js';

/** The built demo page, as seen from this file's place in `dist`. */
const PAGE_FOLDER = fileURLToPath(new URL('../../../dashboard/demo-game', import.meta.url));

try {
  const { values } = parseArgs({
    options: {
      port: { type: 'string', default: '0' },
      url: { type: 'string', default: process.env.TICKSCOPE_URL },
      seed: { type: 'string', default: '1' },
      paused: { type: 'boolean' },
    },
  });
  const host = createHost(Number(values.seed));
  inspect(host.world, { name: 'dungeon-server', url: values.url, paused: values.paused, ...host.picture });
  const { port } = await listen(host, Number(values.port), PAGE_FOLDER);
  runLoop(host.world);
  const hub = values.url ? `&hub=${encodeURIComponent(values.url)}` : '';
  console.log(`Dungeon: http://127.0.0.1:${port}/?scene=dungeon&server=ws://127.0.0.1:${port}${hub}`);
} catch (error) {
  console.error(`${(error as Error).message}\nOptions: --port <port> --url <hub> --seed <number> --paused`);
  process.exitCode = 2;
}
