import type { SyntheticEvent } from 'react';
import type { BulkEdit, Game } from '../../../bridge/client/index.js';
import { parseValue } from '../../../bridge/client/parse.js';
import { keysOfField, shownFields } from '../../../bridge/fields/part-fields.js';
import { runCommand } from '../../state/actions/commands.js';
import { showBriefly } from '../../state/actions/notices.js';
import { clearMarks, markAllMatches } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { openMenu, openPrompt } from '../../state/overlay.js';
import { useGame, useStore, useWhyUnsupported } from '../../state/store.js';
import { countOf } from '../../values/format.js';
import { componentMenu } from '../entity/entity-menus.js';
import { fieldColumns } from './columns.js';

/** Edits the selected entities, or all matches of `query`, as one step of undo. */
export function BulkBar({ query, total }: { query: string; total: number }) {
  const marked = useStore((state) => state.marked);
  const game = useGame();
  const components = useLive((live) => live.components);
  const lack = useWhyUnsupported('edit');
  if (marked === 'all' ? total === 0 : marked.length < 2) return null;

  const apply = async (live: Game | undefined, edit: BulkEdit) => {
    const count = (await live?.editMany(marked === 'all' ? query : [...marked], edit)) ?? 0;
    showBriefly(`${edit.kind === 'despawn' ? 'Despawned' : 'Changed'} ${countOf(count, 'entity', 'entities')}.`);
    if (edit.kind === 'despawn') clearMarks();
  };
  const run = (edit: BulkEdit) => runCommand((live) => apply(live, edit));
  const fields = fieldColumns(components, shownFields).flatMap(({ label, of }) => {
    if (of === undefined) return [];
    const { kind, options } = of.field;
    const submit = async (text: string) =>
      apply(game, {
        kind: 'set',
        path: [of.component, ...keysOfField(of.field)],
        value: parseValue(text, kind, kind === 'string' || kind === 'enum'),
      });
    return {
      label,
      hint: kind,
      run: () => openPrompt({ label: `New value of ${label}`, action: 'Set', example: options?.join(', '), submit }),
    };
  });
  const actions: [string, (event: SyntheticEvent) => void][] = [
    ['Set…', (event) => openMenu('Field to set', fields, event)],
    ['Add…', (event) => componentMenu([], (added) => run({ kind: 'add', components: added }), event)],
    [
      'Remove…',
      (event) =>
        openMenu(
          'Component to remove',
          components.map(({ name }) => ({ label: name, run: () => run({ kind: 'remove', component: name }) })),
          event,
        ),
    ],
    ['Despawn all', () => run({ kind: 'despawn' })],
  ];
  return (
    <section className="bulk-bar panel-bar wrap" aria-label="Selection">
      <span className="figure">
        {marked === 'all' ? `All ${countOf(total, 'match', 'matches')}` : countOf(marked.length, 'entity', 'entities')}{' '}
        selected
      </span>
      {marked !== 'all' && (
        <button type="button" className="link" onClick={markAllMatches}>
          Select all matches
        </button>
      )}
      <span className="grow" />
      {actions.map(([label, act]) => (
        <button key={label} type="button" className="button" title={lack} disabled={lack !== undefined} onClick={act}>
          {label}
        </button>
      ))}
      <button type="button" className="link" onClick={clearMarks}>
        Clear
      </button>
    </section>
  );
}
