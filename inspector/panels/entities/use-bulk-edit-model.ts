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

/**
 * The marked entities, and the edits that can be made to all of them. Where all matches are marked, they are those of
 * `query`.
 */
export function useBulkEditModel(query: string) {
  const marked = useStore((state) => state.marked);
  const game = useGame();
  const components = useLive((live) => live.components);
  const whyNoEdits = useWhyUnsupported('edit');

  const apply = async (live: Game | undefined, edit: BulkEdit) => {
    const count = (await live?.editMany(marked === 'all' ? query : [...marked], edit)) ?? 0;
    showBriefly(`${edit.kind === 'despawn' ? 'Despawned' : 'Changed'} ${countOf(count, 'entity', 'entities')}.`);
    if (edit.kind === 'despawn') clearMarks();
  };
  const run = (edit: BulkEdit) => runCommand((live) => apply(live, edit));
  const fieldItems = () =>
    fieldColumns(components, shownFields).flatMap(({ label, of }) => {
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
    ['Set…', (event) => openMenu('Field to set', fieldItems(), event)],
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
  return { marked, actions, whyNoEdits, markAllMatches, clearMarks };
}
