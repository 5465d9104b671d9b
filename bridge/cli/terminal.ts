import { escapeControlCodes } from '../values/escape-control-codes.js';

const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]|\ufe0f/u;

const writer = (stream: 'stdout' | 'stderr') => (lines: readonly string[]) => {
  process[stream].write(lines.map((line) => `${escapeControlCodes(line)}\n`).join(''));
};

/** All output goes through these two, so a game's text cannot send control codes to the terminal. */
export const print = writer('stdout');
export const printToStderr = writer('stderr');

/** It is not an error when a reader such as `head` closes the pipe early. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
}

const graphemes = new Intl.Segmenter();

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of graphemes.segment(text)) width += WIDE.test(segment) ? 2 : 1;
  return width;
}

/** A longer cell pushes the rest of its own row along, and does not widen every other. */
const MAX_COLUMN = 48;

/** Rows of cells as lines, in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(escapeControlCodes));
  const widths: number[] = [];
  for (const row of cells)
    for (const [i, cell] of row.entries()) widths[i] = Math.min(MAX_COLUMN, Math.max(widths[i] ?? 0, widthOf(cell)));
  const padded = (cell: string, i: number) => cell + ' '.repeat(Math.max(0, widths[i] - widthOf(cell)));
  return cells.map((row) => row.map(padded).join('  ').trimEnd());
}
