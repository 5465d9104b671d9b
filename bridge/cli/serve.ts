import { fork } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../hub/dashboard-files.js';
import type { Guest } from '../hub/guest.js';
import { type Hub, startHub } from '../hub/hub.js';
import { DEFAULT_PORT } from '../protocol/constants.js';
import type { Answer } from './answer.js';
import { type Flags, wholeNumber } from './arguments.js';
import { loadRecording } from './recording.js';
import { printToStderr } from './terminal.js';

let example: Guest | undefined;

/** Has `demo` serve an example game too. Only a clone of the repository has those. */
export function offerWithDemos(game: Guest): void {
  example = game;
}

async function start({ port, host }: Flags): Promise<Hub> {
  const options = {
    port: wholeNumber(port, 'A port'),
    host,
    token: process.env.TICKSCOPE_TOKEN || undefined,
    guest: example,
  };
  const hub = await startHub(options);
  // A signal would end the process with no exit event, and so leave the hub's file behind.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  return hub;
}

/** Falls back to any free port if the default is busy. That suits commands which give their worlds the hub's address. */
const startAnywhere = (flags: Flags) =>
  start(flags).catch((error) => {
    if (flags.port === undefined && error.code === 'port-busy') return start({ ...flags, port: '0' });
    throw error;
  });

const addressesOf = ({ url, gameUrl, networkGameUrls }: Hub) => ({ url, gameUrl, networkGameUrls });

export async function serve(flags: Flags): Promise<Answer> {
  const hub = await start(flags);
  const isDefault = hub.gameUrl === `ws://127.0.0.1:${DEFAULT_PORT}/game`;
  const lines = [
    `Tickscope dashboard: ${hub.url}`,
    `Games on this machine join with inspect(world${isDefault ? '' : `, { url: '${hub.gameUrl}' }`}).`,
    ...hub.networkGameUrls.map((url) => `Games on other machines join with inspect(world, { url: '${url}' }).`),
  ];
  return { data: addressesOf(hub), lines };
}

export async function demo(flags: Flags): Promise<Answer> {
  const hub = await startAnywhere(flags);
  const game = fork(join(PACKAGE_ROOT, 'dist', 'demo-game', 'swarm', 'headless.js'), ['--url', hub.gameUrl]);
  game.on('error', ({ message }) => printToStderr([`The headless demo did not start: ${message}`]));
  const url = `${hub.url}${example ? `&example=${example.path}` : ''}#game=demo-game/&query=Position`;
  return { data: { ...addressesOf(hub), url }, lines: [`Tickscope demo: ${url}`] };
}

/** Serves the dashboard with a recording as its world. */
export async function open(flags: Flags, file: string): Promise<Answer> {
  const recording = await loadRecording(file);
  const hub = await startAnywhere(flags);
  recording.serve({ url: hub.gameUrl });
  const url = `${hub.url}#${new URLSearchParams({ world: recording.name })}`;
  return { data: { ...addressesOf(hub), url }, lines: [`Tickscope recording: ${url}`] };
}
