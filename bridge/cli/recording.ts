import { existsSync } from 'node:fs';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { InspectOptions, Scope } from '../agent/index.js';
import type { Game } from '../client/index.js';
import { TickscopeError } from '../from-runtime.js';
import { checkRecordingSize } from '../history/files/unpack.js';
import type { Answer } from './answer.js';
import { badArgument, type Flags, wholeNumber } from './arguments.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder.',
  EACCES: 'Permission is denied.',
};

function badFile(action: string, file: string, error: unknown): TickscopeError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new TickscopeError('bad-file', `Cannot ${action} ${file}. ${CAUSES[code] ?? message}`);
}

export interface LoadedRecording {
  readonly name: string;
  /** Makes it a world that viewers can reach in the ways given. */
  serve(ways: Pick<InspectOptions, 'url' | 'port'>): Scope;
}

/** Reads a `.tickscope` file, or rejects with `bad-file`. */
export async function loadRecording(file: string): Promise<LoadedRecording> {
  // Most commands need no agent, and start sooner without it.
  const { fromRecording, inspect } = await import('../agent/index.js');
  try {
    checkRecordingSize((await stat(file)).size);
    const adapter = await fromRecording(await readFile(file));
    const name = basename(file).slice(0, 200);
    return { name, serve: (ways) => inspect(adapter, { name, ...ways }) };
  } catch (error) {
    throw badFile('open', file, error);
  }
}

/** Saves the game's history to `file`. */
export async function record(game: Game, flags: Flags, file: string): Promise<Answer> {
  if (existsSync(file) && !file.endsWith('.tickscope'))
    throw badArgument(`${file} exists, and only a file that ends in .tickscope is overwritten.`);
  const bytes = await game.saveRecording({
    from: wholeNumber(flags.from, '--from'),
    to: wholeNumber(flags.to, '--to'),
  });
  await writeFile(file, bytes).catch((error) => {
    throw badFile('write', file, error);
  });
  return { data: { file, bytes: bytes.length }, lines: [`Wrote ${bytes.length} bytes to ${file}.`] };
}
