import type { QueryOptions } from '../../bridge/client/index.js';
import { runTask } from '../state/tasks.js';
import { saveFile } from './files.js';
import { csvHeader, csvRow, type FieldColumn, jsonRow } from './formats.js';

const PAGE = 5000;

/** Downloads all matches of a query. A result of more than one page is read with the game paused, so that it is of one moment. */
export function exportRows(
  format: 'csv' | 'json',
  query: string,
  options: QueryOptions,
  columns: readonly FieldColumn[],
): void {
  runTask(`Exporting ${format.toUpperCase()}`, async (game, { signal, onProgress }) => {
    const read = (offset: number) =>
      game.read('rows', { ...options, query, offset, limit: PAGE, parts: format === 'csv' });
    let page = await read(0);
    const pauses = page.total > PAGE && !(await game.status()).paused;
    const parts = [format === 'csv' ? csvHeader(columns) : '['];
    try {
      if (pauses) page = await game.pause().then(() => read(0));
      for (let offset = 0; ; page = await read(offset)) {
        signal.throwIfAborted();
        parts.push(
          page.rows
            .map((row, i) =>
              format === 'csv' ? csvRow(row, columns) : `${offset + i > 0 ? ',' : ''}\n${jsonRow(row)}`,
            )
            .join(''),
        );
        offset += PAGE;
        onProgress(Math.min(1, offset / (page.total || 1)));
        if (offset >= page.total) break;
      }
    } finally {
      if (pauses) await game.resume();
    }
    saveFile(game.info.name, format, format === 'csv' ? parts : [...parts, '\n]\n']);
  });
}
