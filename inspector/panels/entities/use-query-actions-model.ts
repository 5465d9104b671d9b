import type { SyntheticEvent } from 'react';
import type { FirstMatch } from '../../../bridge/client/results.js';
import { exportRows } from '../../export/export-rows.js';
import { runCommand } from '../../state/actions/commands.js';
import { revealPanel } from '../../state/actions/layout.js';
import { showBriefly } from '../../state/actions/notices.js';
import { addMonitor, editQuery } from '../../state/actions/queries.js';
import { markAllMatches, selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import type { MenuItem } from '../../state/overlay.js';
import { openMenu } from '../../state/overlay.js';
import { forgetQuery, saveQuery, useSaved } from '../../state/saved/saved.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { runTask } from '../../state/tasks.js';
import { spawnMenu } from '../entity/entity-menus.js';
import { allColumns, resetColumns, showColumn } from './columns.js';
import type { EntitiesModel } from './use-entities-model.js';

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

/** The menus and buttons beside the query bar. */
export function useQueryActionsModel({ query, sort, include, columns, error }: EntitiesModel) {
  const whyNoBreakpoints = useWhyUnsupported('schedule');
  const whyNoEdits = useWhyUnsupported('edit');
  const canRewind = useWhyUnsupported('seek') === undefined;
  const components = useLive((live) => live.components);
  // While the bar holds a faulty query, `query` is the last good one, which the user no longer means.
  const hasQuery = error === undefined && query.trim() !== '';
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
      disabled: !hasQuery || !canRewind,
      run: () => findFirst(query),
    },
    { label: 'Monitor this query', disabled: !hasQuery, run: () => addMonitor(query) },
    { label: 'Export as CSV', run: () => exportRows('csv', { query, sort, include }, fields) },
    { label: 'Export as JSON', run: () => exportRows('json', { query, sort, include }, fields) },
  ];
  return {
    hasQuery,
    whyNoBreakpoints,
    whyNoEdits,
    openSavedQueries: (event: SyntheticEvent) => openMenu('Saved queries', savedQueries(), event),
    openColumns: (event: SyntheticEvent) => openMenu('Show or hide a column', columnItems(), event),
    openMore: (event: SyntheticEvent) => openMenu('For this query', more, event),
    breakWhenTrue,
    spawnMenu,
  };
}
