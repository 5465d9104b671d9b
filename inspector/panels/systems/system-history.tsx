import { command, showChanges, useLack, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { countOf } from '../../values/format.js';

/** How much a system changed in the frame on show, as a row of its details. */
export function LastRun({ id, name }: { id: string; name: string }) {
  const { data, error } = useView('changes', useLack('history') === undefined ? { system: id, limit: 0 } : null);
  if (data === undefined || error) return null;
  return (
    <>
      <dt>frame</dt>
      <dd>
        <button type="button" className="link figure" onClick={() => showChanges({ kind: 'system', id, name })}>
          {countOf(
            data.groups.reduce((sum, { count }) => sum + count, 0),
            'change',
          )}
        </button>
      </dd>
    </>
  );
}

export function BreakBefore({ id }: { id: string }) {
  if (useLack('schedule') !== undefined) return null;
  const add = () =>
    command(async (game) => {
      useStore.setState({ reveal: { panel: 'breakpoints' } });
      await game.addBreakpoint({ kind: 'system', system: id });
    });
  return (
    <p>
      <button type="button" className="link" onClick={add}>
        Break before it runs
      </button>
    </p>
  );
}
