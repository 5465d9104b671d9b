import './systems-panel.css';
import type { SystemInfo } from '../../../bridge/client/index.js';
import { siteText, systemLabel } from '../../../bridge/protocol/system-names.js';
import { systemHue } from '../../widgets/hue.js';
import { Switch } from '../../widgets/switch.js';
import { SystemName } from '../../widgets/system-name.js';
import { NoSystems } from './no-systems.js';
import { SystemDetails } from './system-details.js';
import { formatTime } from './system-times.js';
import type { SystemsModel } from './use-systems-model.js';
import { useSystemsModel } from './use-systems-model.js';

function SystemRow({ system, model }: { system: SystemInfo; model: SystemsModel }) {
  const { id, name, enabled, ms, site } = system;
  const label = systemLabel(system, model.all);
  const { slowest, whyNoControl, setEnabled, selectSystem } = model;
  const timed = enabled && ms !== null;
  const next = id === model.next;
  return (
    <li
      className="system"
      aria-label={label}
      aria-current={next ? 'step' : undefined}
      data-selected={system === model.selected}
      data-enabled={enabled}
    >
      <Switch label={label} on={enabled} whyDisabled={whyNoControl} toggle={() => setEnabled(id, !enabled)} />
      <button
        type="button"
        className="system-name clip"
        title={`${name}${site ? ` (${siteText(site)})` : ''}${next ? ' runs next' : ''}`}
        onClick={() => selectSystem(id)}
      >
        <SystemName id={id} name={name} among={model.all} />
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

export function SystemsPanel() {
  const model = useSystemsModel();
  const { isEmpty, phases, selected, total } = model;
  if (isEmpty) return <NoSystems />;
  return (
    <div className="panel">
      {phases.map(([phase, systems]) => (
        <section key={phase}>
          <h2 className="caption">{phase.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')}</h2>
          <ul>
            {systems.map((system) => (
              <SystemRow key={system.id} system={system} model={model} />
            ))}
          </ul>
        </section>
      ))}
      <p className="system-total muted" title="The sum of the systems' mean times">
        <span className="grow">All systems</span>
        <span className="mono">{total > 0 ? formatTime(total) : '–'}</span>
      </p>
      {selected ? (
        <SystemDetails system={selected} label={systemLabel(selected, model.all)} />
      ) : (
        <p className="system-hint muted">Select a system to see what it reads and writes.</p>
      )}
    </div>
  );
}
