import { createHash } from 'node:crypto';

/** A text of a file, and what the transform has made of it. */
export interface FileText {
  readonly file: string;
  readonly text: string;
  readonly code: string;
}

/** The name by which a game tells the dev server what it has. */
export const versionOf = (...parts: string[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 16);

/** The texts of the game's files that a dev server has transformed. This needs no parser, so it is quick to load. */
export class ServedFiles {
  readonly byVersion = new Map<string, FileText>();
  /** By a file's path on disk. */
  readonly latest = new Map<string, FileText>();
  /** The ids under which the dev server has loaded a saved text, for making a swap of it. */
  readonly savedIds = new Set<string>();

  add(path: string, given: FileText): void {
    this.byVersion.set(versionOf(given.file, given.text), given);
    this.latest.set(path, given);
  }
}
