import { closeSync, fstatSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as v from 'valibot';
import { randomId } from '../protocol/random-id.js';

const hubFile = v.object({ url: v.pipe(v.string(), v.url()), pid: v.pipe(v.number(), v.integer(), v.minValue(1)) });

/** Vite never serves a file named like this, should the folder lie inside a project. */
const PREFIX = '.env.hub-';

const folder = () => process.env.TICKSCOPE_HUB_DIR || join(homedir(), '.tickscope');

/** The files of this process's hubs. */
const written = new Set<string>();

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // A file that cannot be removed does no harm: no hub answers at its address, so it is skipped.
  }
}

const removeAll = () => written.forEach(remove);

/** Leaves a hub's address, token and all, in a file that only this user can read. Returns the function that removes it. */
export function publishHub(url: string): () => void {
  const file = join(folder(), PREFIX + randomId());
  try {
    mkdirSync(folder(), { recursive: true, mode: 0o700 });
    // Reading clears away the files of hubs that were killed.
    publishedHubs();
    writeFileSync(file, JSON.stringify({ url, pid: process.pid }), { mode: 0o600, flag: 'wx' });
  } catch (error) {
    console.warn(`Tickscope: the command line will need --url to find this hub. ${(error as Error).message}`);
  }
  if (written.size === 0) process.on('exit', removeAll);
  written.add(file);
  return () => {
    remove(file);
    written.delete(file);
    if (written.size === 0) process.off('exit', removeAll);
  };
}

/** A process of another user's counts as gone: the hub was this user's, so its id has been reused. */
function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Undefined for a file that is damaged, or that someone else could have read or written. */
function read(file: string): v.InferOutput<typeof hubFile> | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const { uid, mode } = fstatSync(descriptor);
    // Windows has neither, and keeps a home folder private by other means.
    if (process.getuid && (uid !== process.getuid() || (mode & 0o077) !== 0)) return undefined;
    return v.parse(hubFile, JSON.parse(readFileSync(descriptor, 'utf8')));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The addresses of this user's hubs whose processes still run. The files of the others are removed. */
export function publishedHubs(): string[] {
  let names: string[];
  try {
    names = readdirSync(folder()).filter((name) => name.startsWith(PREFIX));
  } catch {
    return [];
  }
  const urls = new Set<string>();
  for (const file of names.map((name) => join(folder(), name))) {
    const hub = read(file);
    if (hub && isRunning(hub.pid)) urls.add(hub.url);
    else if (hub) remove(file);
  }
  return [...urls].sort();
}
