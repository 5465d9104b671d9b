import type { SystemInfo } from '../../../bridge/client/index.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { siteText } from '../../../bridge/protocol/system-names.js';
import { countOf } from '../../values/format.js';
import { ChipLink } from '../../widgets/chip.js';
import { SystemTimes } from './system-times.js';
import type { SystemDetailsModel } from './use-systems-model.js';
import { useLastRunModel, useSystemDetailsModel } from './use-systems-model.js';
import { WhilePaused } from './while-paused.js';

/** How much a system changed in the current frame, as a row of its details. */
function LastRun({ system }: { system: SystemInfo }) {
  const { count, showChanges } = useLastRunModel(system);
  if (count === undefined) return null;
  return (
    <>
      <dt>frame</dt>
      <dd>
        <button type="button" className="link figure" onClick={showChanges}>
          {countOf(count, 'change')}
        </button>
      </dd>
    </>
  );
}

function SystemActions({ model: { isSolo, toggleSolo, runOnce, breakBefore } }: { model: SystemDetailsModel }) {
  return (
    <div className="panel-bar wrap tight">
      <button
        type="button"
        className="button"
        aria-pressed={isSolo}
        title="Switch off all other systems, apart from those that also run while paused"
        onClick={toggleSolo}
      >
        Solo
      </button>
      <button type="button" className="button" title="Pause, and run it once out of turn" onClick={runOnce}>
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

function Access({ label, names }: { label: string; names: string[] }) {
  if (names.length === 0) return null;
  return (
    <>
      <dt>{label}</dt>
      <dd>
        {names.map((name) => (
          <ChipLink key={name} name={name} />
        ))}
      </dd>
    </>
  );
}

/** The selected system: its times, what it reads and writes, and its queries. */
export function SystemDetails({ system, label }: { system: SystemInfo; label: string }) {
  const { id, name, site, reads, writes, resources, queries, always } = system;
  const isGuessed = system.alwaysIsChosen !== undefined;
  const model = useSystemDetailsModel(id);
  return (
    <section className="system-details" aria-label={`Details of ${label}`}>
      <h2>{name}</h2>
      {site && <p className="site mono muted">{siteText(site)}</p>}
      {isGuessed && <WhilePaused system={system} />}
      {reads.length + writes.length + resources.length + queries.length === 0 && (
        <p className="muted">It has not been seen to use the world yet.</p>
      )}
      <dl>
        <SystemTimes system={system} resolution={model.clockResolution} />
        <Access label="reads" names={reads} />
        <Access label="writes" names={writes} />
        <Access label="uses" names={resources} />
        {queries.length > 0 && <dt>matches</dt>}
        {queries.map(({ text, query, count }) => (
          <dd key={text} className="match">
            {count !== null && (
              <button
                type="button"
                className="link figure"
                disabled={query === null}
                onClick={() => model.showQuery(query ?? '')}
              >
                {countOf(count, 'entity', 'entities')}
              </button>
            )}
            <span className="mono muted">{withReadableIds(text)}</span>
          </dd>
        ))}
        <LastRun system={system} />
        {always && !isGuessed && <dt>runs</dt>}
        {always && !isGuessed && <dd>also while paused</dd>}
      </dl>
      {model.canControl && <SystemActions model={model} />}
    </section>
  );
}
