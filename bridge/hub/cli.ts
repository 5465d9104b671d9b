#!/usr/bin/env node
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cac } from 'cac';
import { TickscopeError } from '../protocol/basics.js';
import { DEFAULT_PORT } from '../protocol/constants.js';
import { PACKAGE_ROOT } from './dashboard-files.js';
import { type Hub, startHub } from './hub.js';

interface Flags {
  port?: number;
}

const start = (port: number | undefined) => startHub({ port, token: process.env.TICKSCOPE_TOKEN || undefined });

async function serve(command: string | undefined, { port }: Flags): Promise<void> {
  if (command !== undefined) {
    throw new TickscopeError('bad-argument', `Unknown command ${JSON.stringify(command)}. See "tickscope --help".`);
  }
  const hub = await start(port);
  const isDefault = new URL(hub.url).port === String(DEFAULT_PORT);
  console.log(`Tickscope dashboard: ${hub.url}`);
  console.log(`Games on this machine join with inspect(world${isDefault ? '' : `, { url: '${hub.gameUrl}' }`}).`);
}

async function demo({ port }: Flags): Promise<void> {
  // The demo is told where its hub is, so any port will do when the usual one is taken.
  const hub: Hub = await start(port).catch((error) => {
    if (port === undefined && error.code === 'port-busy') return start(0);
    throw error;
  });
  const game = fork(join(PACKAGE_ROOT, 'dist', 'demo-game', 'swarm', 'headless.js'), ['--url', hub.gameUrl]);
  game.on('error', ({ message }) => console.error(`The headless demo did not start: ${message}`));
  console.log(`Tickscope demo: ${hub.url}#game=demo-game/&query=Position`);
}

const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
const cli = cac('tickscope').option(
  '--port <port>',
  `Port to listen on, or 0 for any free one (default ${DEFAULT_PORT})`,
);
cli.command('[command]', 'Start the hub and print the address of the dashboard').action(serve);
cli.command('demo', 'The same, with the demo games in the dashboard and Swarm in Node').action(demo);
cli.help().version(version);

try {
  cli.parse(process.argv, { run: false });
  await cli.runMatchedCommand();
} catch (error) {
  const { name, code, message } = error as TickscopeError | (Error & { code?: string });
  console.error(message);
  process.exitCode = name === 'CACError' || code === 'bad-argument' ? 2 : 1;
}
