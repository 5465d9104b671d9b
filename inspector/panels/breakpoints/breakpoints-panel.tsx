import './breakpoints-panel.css';
import { X } from 'lucide-react';
import { type FormEvent, useId, useState } from 'react';
import type { BreakpointSpec } from '../../../bridge/client/index.js';
import { parseFrame } from '../../../bridge/client/parse.js';
import { runCommand } from '../../state/actions/commands.js';
import { useGame, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { formatCount } from '../../values/format.js';
import { useWrite } from '../../values/use-write.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { Switch } from '../../widgets/switch.js';

interface Kind {
  readonly label: string;
  readonly example: string;
  readonly spec: (text: string) => BreakpointSpec;
}

const KINDS: readonly Kind[] = [
  { label: 'When an entity starts to match', example: 'Health.hp < 0', spec: (query) => ({ kind: 'query', query }) },
  { label: 'Before a system', example: 'move', spec: (system) => ({ kind: 'system', system }) },
  { label: 'On an event', example: 'Explosion', spec: (name) => ({ kind: 'event', name }) },
  { label: 'At a frame', example: '1200', spec: (text) => ({ kind: 'frame', frame: parseFrame(text) }) },
];

function NewBreakpoint() {
  const game = useGame();
  const [kind, setKind] = useState(KINDS[0]);
  const [text, setText] = useState('');
  const { fault, write, clear } = useWrite();
  const faultId = useId();
  const submit = async (event: FormEvent) => {
    event.preventDefault();
    if (await write(async () => game?.addBreakpoint(kind.spec(text.trim())))) setText('');
  };
  return (
    <form className="new-breakpoint" onSubmit={submit}>
      <select
        className="text-box"
        aria-label="Kind of breakpoint"
        onChange={({ target }) => setKind(KINDS[target.selectedIndex])}
      >
        {KINDS.map(({ label }) => (
          <option key={label}>{label}</option>
        ))}
      </select>
      <input
        className="text-box mono"
        aria-label="Breakpoint"
        aria-invalid={fault !== undefined}
        aria-describedby={fault && faultId}
        placeholder={kind.example}
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          clear();
        }}
      />
      <button type="submit" className="button" aria-label="Add breakpoint" disabled={text.trim() === ''}>
        Add
      </button>
      {fault && (
        <p id={faultId} className="fault" role="alert">
          {fault}
        </p>
      )}
      <p className="muted">To break when one field changes, click its name in the Entity panel.</p>
    </form>
  );
}

export function BreakpointsPanel() {
  const lack = useWhyUnsupported('schedule');
  const { data } = useView('breakpoints', {});
  if (lack !== undefined) return <Empty title="No breakpoints">{lack}</Empty>;
  return (
    <div className="panel">
      <ul className="breakpoints" aria-label="Breakpoints">
        {data?.map(({ id, label, enabled, hits }) => (
          <li key={id}>
            <Switch
              label={label}
              on={enabled}
              toggle={() => runCommand((game) => game.setBreakpointEnabled(id, !enabled))}
            />
            <span className="grow mono">{label}</span>
            {hits > 0 && (
              <span className="muted figure" title="Times it has fired">
                {formatCount(hits)}×
              </span>
            )}
            <IconButton
              label={`Remove ${label}`}
              icon={X}
              onClick={() => runCommand((game) => game.removeBreakpoint(id))}
            />
          </li>
        ))}
      </ul>
      <NewBreakpoint />
    </div>
  );
}
