import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '../../../scripts/run.js';
import { connect } from '../../client/index.js';
import { startHub } from '../../hub/index.js';

const PACKAGES = ['bitecs', 'koota', 'miniplex', 'three', 'directed', 'tsx', 'zustand'];

/** Writes a project in which the built Tickscope and the real libraries are installed. `as` installs one under another's name. */
export function writeProject(files, { options = {}, as = {}, type = 'module' } = {}) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-auto-')));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  // A busy machine would thin history, and then not every writer is known.
  const tickscope = { history: { everySystem: true }, ...options };
  const all = { 'package.json': JSON.stringify({ name: 'arena', type, tickscope }), ...files };
  for (const [file, text] of Object.entries(all)) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text);
  }
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules', 'tickscope'), 'junction');
  for (const name of PACKAGES)
    symlinkSync(join(ROOT, 'node_modules', as[name] ?? name), join(cwd, 'node_modules', name), 'junction');
  return cwd;
}

/** Runs Node in a project, with a hub of its own. */
export async function runNode(cwd, args) {
  const hub = await startHub({ port: 0 });
  const env = { ...process.env, TICKSCOPE_URL: hub.gameUrl, NODE_OPTIONS: '' };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (data) => (output[stream] += data));
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
    await hub.close();
  });
  return { child, hub, output, ended: async () => ({ code: (await closed)[0], ...output }) };
}

export const REGISTER = ['--import', 'tickscope/register'];

/**
 * Starts a game under `tickscope/register`, and connects to its world. `files` is the text of `game.js`, or of each file
 * by its path. `ask` sends the game a message, and gives its answer.
 */
export async function startGame(files, { args = [...REGISTER, 'game.js'], world, ...settings } = {}) {
  const cwd = writeProject(typeof files === 'string' ? { 'game.js': files } : files, settings);
  const { child, hub, output, ended } = await runNode(cwd, args);
  const client = await connect(hub.url);
  onTestFinished(() => client.close());
  const crashed = ended().then(({ stderr }) => Promise.reject(new Error(`The game has ended.\n${stderr}`)));
  crashed.catch(() => {});
  const game = await Promise.race([client.world(world, { timeout: 60_000 }), crashed]);
  return {
    game,
    client,
    output,
    /** Connects another client, and gives its world. */
    rejoin: async () => {
      const other = await connect(hub.url);
      onTestFinished(() => other.close());
      return other.world(world);
    },
    ask: async (message = 'state') => {
      child.send(message);
      return (await once(child, 'message'))[0];
    },
    names: async () => (await game.systems()).map(({ name }) => name),
    /** Lets the game run until it has had so many more frames, and pauses it there. */
    play: async (frames) => {
      const frame = (await game.pause()).frame + frames;
      const { id } = await game.addBreakpoint({ kind: 'frame', frame });
      await game.resume();
      await expect.poll(() => game.status()).toMatchObject({ frame, paused: true });
      await game.removeBreakpoint(id);
      return frame;
    },
    writers: async (id, path) => {
      const writes = (await game.writes(id, path)).filter(({ kind }) => kind === 'set');
      return [...new Set(writes.map(({ system, source }) => system ?? source))];
    },
  };
}
