import { Bookmark, Columns3, Ellipsis, Plus } from 'lucide-react';
import type { QueryOptions } from '../../../bridge/client/index.js';
import type { FirstMatch } from '../../../bridge/client/results.js';
import { exportRows } from '../../export/export-rows.js';
import { runCommand } from '../../state/actions/commands.js';
import { revealPanel } from '../../state/actions/layout.js';
import { showBriefly } from '../../state/actions/notices.js';
import { addMonitor, editQuery } from '../../state/actions/queries.js';
import { markAllMatches, selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { type MenuItem, openMenu } from '../../state/overlay.js';
import { forgetQuery, saveQuery, useSaved } from '../../state/saved/saved.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { runTask } from '../../state/tasks.js';
import { IconButton } from '../../widgets/icon-button.js';
import { spawnMenu } from '../entity/entity-menus.js';
import { allColumns, type Column, resetColumns, showColumn } from './columns.js';

/** Takes the world to the first recorded moment at which a query matched. */
function findFirst(query: string): void {
  runTask('Searching history', async (game, { signal }) => {
    let stop = () => {};
    const found = await new Promise<FirstMatch>((resolve, reject) => {
      stop = game.subscribe('firstMatch', { query }, resolve, reject);
      signal.onabort = reject;
    }).finally(() => stop());
    if (found === null) return showBriefly('Nothing in history matches that query.');
    await game.seek({ moment: found.moment, orLook: true });
    selectEntity(found.entity);
    return found.oldest && showBriefly('It matched already when history begins.');
  });
}

function savedQueries(): MenuItem[] {
  const text = useStore.getState().query.trim();
  const { queries } = useSaved.getState();
  const isSaved = queries.includes(text);
  return [
    {
      label: isSaved ? 'Forget this query' : 'Save this query',
      disabled: text === '',
      run: () => (isSaved ? forgetQuery(text) : saveQuery(text)),
    },
    ...queries.map((query) => ({ label: query, hint: 'saved', run: () => editQuery(query) })),
  ];
}

interface Props {
  /** The query on show, and how it is sorted and what it includes. */
  query: string;
  options: QueryOptions;
  columns: readonly Column[];
  /** Whether the bar holds that query, rather than a faulty one. */
  sound: boolean;
}

export function QueryActions({ query, options, columns, sound }: Props) {
  const [cannotRun, cannotRewind, cannotEdit] = [
    useWhyUnsupported('schedule'),
    useWhyUnsupported('seek'),
    useWhyUnsupported('edit'),
  ];
  const components = useLive((live) => live.components);
  const unusable = !sound || query.trim() === '';
  const breakWhenTrue = () =>
    runCommand(async (game) => {
      revealPanel('breakpoints');
      await game.breakWhen(query);
    });
  const columnItems = () => [
    ...allColumns(components).map((column) => {
      const shown = columns.some(({ key }) => key === column.key);
      return { label: column.label, hint: shown ? '✓' : undefined, run: () => showColumn(column, !shown) };
    }),
    { label: 'Reset the columns', run: resetColumns },
  ];
  const fields = columns.flatMap(({ of }) => of ?? []);
  const more: MenuItem[] = [
    { label: 'Select all matches', hint: 'Ctrl A', run: markAllMatches },
    {
      label: 'Find the first match in history',
      disabled: unusable || cannotRewind !== undefined,
      run: () => findFirst(query),
    },
    { label: 'Monitor this query', disabled: unusable, run: () => addMonitor(query) },
    { label: 'Export as CSV', run: () => exportRows('csv', query, options, fields) },
    { label: 'Export as JSON', run: () => exportRows('json', query, options, fields) },
  ];
  return (
    <>
      <div className="toolbar-group">
        <IconButton
          label="Saved queries"
          icon={Bookmark}
          onClick={(event) => openMenu('Saved queries', savedQueries(), event)}
        />
        <IconButton
          label="Columns"
          icon={Columns3}
          onClick={(event) => openMenu('Show or hide a column', columnItems(), event)}
        />
        <IconButton
          label="More for this query"
          icon={Ellipsis}
          onClick={(event) => openMenu('For this query', more, event)}
        />
      </div>
      <button
        type="button"
        className="button"
        title={cannotRun ?? 'Pause when an entity starts to match'}
        disabled={unusable || cannotRun !== undefined}
        onClick={breakWhenTrue}
      >
        Break when true
      </button>
      <button
        type="button"
        className="button"
        title={cannotEdit}
        disabled={cannotEdit !== undefined}
        onClick={spawnMenu}
      >
        <Plus size={13} /> Spawn
      </button>
    </>
  );
}
