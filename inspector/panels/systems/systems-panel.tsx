import './systems-panel.css';
import type { SystemInfo } from '../../../bridge/client/index.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { runCommand } from '../../state/actions/commands.js';
import { showQuery } from '../../state/actions/queries.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useWhyUnsupported } from '../../state/store.js';
import { countOf } from '../../values/format.js';
import { ChipLink } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { systemHue } from '../../widgets/hue.js';
import { Switch } from '../../widgets/switch.js';
import { LastRun, SystemActions } from './system-actions.js';
import { formatTime, SystemTimes } from './system-times.js';
import { useSystems } from './use-systems-model.js';

interface RowProps {
  system: SystemInfo;
  slowest: number;
  selected: boolean;
  next: boolean;
}

function SystemRow({ system: { id, name, enabled, ms }, slowest, selected, next }: RowProps) {
  const timed = enabled && ms !== null;
  const lack = useWhyUnsupported('schedule');
  return (
    <li
      className="system"
      aria-label={name}
      aria-current={next ? 'step' : undefined}
      data-selected={selected}
      data-enabled={enabled}
    >
      <Switch
        label={name}
        on={enabled}
        lack={lack}
        toggle={() => runCommand((game) => game.setSystemEnabled(id, !enabled))}
      />
      <button
        type="button"
        className="system-name clip"
        title={next ? `${name} runs next` : name}
        onClick={() => selectSystem(id)}
      >
        {name}
      </button>
      {next ? (
        <span className="next">next</span>
      ) : (
        timed && <span className="time-bar" style={{ ...systemHue(name), width: (ms / (slowest || 1)) * 36 }} />
      )}
      <span className="time mono muted">{!enabled ? 'off' : timed ? formatTime(ms) : '–'}</span>
    </li>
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

function Details({ system }: { system: SystemInfo }) {
  const { id, name, reads, writes, resources, queries, always } = system;
  return (
    <section className="system-details" aria-label={`Details of ${name}`}>
      <h2 className="caption clip">{name}</h2>
      {reads.length + writes.length + resources.length + queries.length === 0 && (
        <p className="muted">It has not been seen to use the world yet.</p>
      )}
      <dl>
        <SystemTimes system={system} />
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
                onClick={() => showQuery(query ?? '')}
              >
                {countOf(count, 'entity', 'entities')}
              </button>
            )}
            <span className="mono muted">{withReadableIds(text)}</span>
          </dd>
        ))}
        <LastRun id={id} name={name} />
        {always && <dt>runs</dt>}
        {always && <dd>also while paused</dd>}
      </dl>
      <SystemActions id={id} />
    </section>
  );
}

export function SystemsPanel() {
  const lack = useWhyUnsupported('schedule');
  const { isEmpty, phases, selected, next, slowest, total } = useSystems();
  if (isEmpty && lack !== undefined) return <Empty title="No systems">{lack}</Empty>;
  if (isEmpty) {
    return (
      <Empty title="No systems">
        Add one with <code>world.system()</code>.
      </Empty>
    );
  }
  return (
    <div className="panel">
      {phases.map(([phase, systems]) => (
        <section key={phase}>
          <h2 className="caption">{phase.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')}</h2>
          <ul>
            {systems.map((system) => (
              <SystemRow
                key={system.id}
                system={system}
                slowest={slowest}
                selected={system === selected}
                next={system.id === next}
              />
            ))}
          </ul>
        </section>
      ))}
      <p className="system-total muted" title="The sum of the systems' mean times">
        <span className="grow">All systems</span>
        <span className="mono">{total > 0 ? formatTime(total) : '–'}</span>
      </p>
      {selected ? (
        <Details system={selected} />
      ) : (
        <p className="system-hint muted">Select a system to see what it reads and writes.</p>
      )}
    </div>
  );
}
