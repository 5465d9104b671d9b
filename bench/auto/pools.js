import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startHub } from 'tickscope/hub';
import { median } from '../measure.js';

const FRAME_MS = 3;
const PAIRS = 3;
const GAME = fileURLToPath(new URL('pools-game.js', import.meta.url));

const run = promisify(execFile);

async function msAFrame(hub, flags, ...args) {
  const env = { ...process.env, TICKSCOPE_URL: hub.gameUrl };
  return Number((await run(process.execPath, [...flags, GAME, ...args.map(String)], { env })).stdout);
}

/** Milliseconds for a frame that takes 3 without Tickscope, and with it and its default history. */
export async function timePools(kind, alive) {
  const hub = await startHub({ port: 0 });
  const time = (flags, effort) => msAFrame(hub, flags, kind, alive, effort);
  const [idle, busy] = [await time([], 0), await time([], 100_000)];
  const effort = Math.round((100_000 * (FRAME_MS - idle)) / (busy - idle));
  const pairs = [];
  for (let i = 0; i < PAIRS; i++)
    pairs.push([await time([], effort), await time(['--import', 'tickscope/register'], effort)]);
  await hub.close();
  const [plain, transformed] = [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
  return { plain, transformed, ratio: transformed / plain };
}
