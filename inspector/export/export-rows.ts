import type { Row } from '../../bridge/client/index.js';
import { showMessage } from '../state/actions/notices.js';
import { runTask } from '../state/tasks.js';
import { countOf } from '../values/format.js';
import { saveFile } from './files.js';
import { csvHeader, csvRow, type FieldColumn, jsonRow } from './formats.js';
import { type Listing, readMatches } from './read-matches.js';

/** Downloads all matches of a query, and tells the user if they may be from different frames. */
export function exportRows(format: 'csv' | 'json', listing: Listing, columns: readonly FieldColumn[]): void {
  runTask(`Exporting ${format.toUpperCase()}`, async (game, progress) => {
    const toText = format === 'csv' ? (row: Row) => csvRow(row, columns) : jsonRow;
    const { lines, isOneFrame } = await readMatches(game, listing, toText, progress);
    const parts =
      format === 'csv'
        ? [csvHeader(columns), ...lines]
        : ['[', ...lines.map((line, i) => `${i > 0 ? ',' : ''}\n${line}`), '\n]\n'];
    saveFile(game.info.name, format, parts);
    if (isOneFrame) return;
    showMessage(
      `Exported ${countOf(lines.length, 'row')}. The game was not paused, so they may be from different frames, ` +
        'and entities that came or went meanwhile may be missing.',
    );
  });
}
