import { runCommand } from '../../state/actions/commands.js';
import { showChanges } from '../../state/actions/history.js';
import { revealPanel } from '../../state/actions/layout.js';
import { useLive } from '../../state/live.js';
import { useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { countOf } from '../../values/format.js';

/** How much a system changed in the frame on show, as a row of its details. */
export function LastRun({ id, name }: { id: string; name: string }) {
  const { data, error } = useView(
    'changes',
    useWhyUnsupported('history') === undefined ? { system: id, limit: 0 } : null,
  );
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

export function SystemActions({ id }: { id: string }) {
  const isSolo = useLive(({ status }) => status?.solo === id);
  if (useWhyUnsupported('schedule') !== undefined) return null;
  const breakBefore = () =>
    runCommand(async (game) => {
      revealPanel('breakpoints');
      await game.addBreakpoint({ kind: 'system', system: id });
    });
  return (
    <div className="panel-bar wrap tight">
      <button
        type="button"
        className="button"
        aria-pressed={isSolo}
        title="Switch off all other systems, apart from those that also run while paused"
        onClick={() => runCommand((game) => game.solo(isSolo ? null : id))}
      >
        Solo
      </button>
      <button
        type="button"
        className="button"
        title="Pause, and run it once out of turn"
        onClick={() => runCommand((game) => game.runOnce(id))}
      >
        Run once
      </button>
      <button
        type="button"
        className="button"
        aria-label="Break before it runs"
        title="Break before it runs"
        onClick={breakBefore}
      >
        Break
      </button>
    </div>
  );
}
