import './breakpoints-panel.css';
import { X } from 'lucide-react';
import { type FormEvent, useId } from 'react';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { Switch } from '../../widgets/switch.js';
import { useBreakpointsModel, useNewBreakpointModel } from './use-breakpoints-model.js';

function NewBreakpoint() {
  const { kinds, chooseKind, example, suggestions, text, editText, fault, add } = useNewBreakpointModel();
  const faultId = useId();
  const listId = useId();
  const submit = (event: FormEvent) => {
    event.preventDefault();
    void add();
  };
  return (
    <form className="new-breakpoint" onSubmit={submit}>
      <select
        className="text-box"
        aria-label="Kind of breakpoint"
        onChange={({ target }) => chooseKind(target.selectedIndex)}
      >
        {kinds.map((label) => (
          <option key={label}>{label}</option>
        ))}
      </select>
      <input
        className="text-box mono"
        aria-label="Breakpoint"
        aria-invalid={fault !== undefined}
        aria-describedby={fault && faultId}
        placeholder={example}
        list={suggestions.length > 0 ? listId : undefined}
        spellCheck={false}
        value={text}
        onChange={({ target }) => editText(target.value)}
      />
      <datalist id={listId}>
        {suggestions.map((label) => (
          <option key={label} value={label} />
        ))}
      </datalist>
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
  const { whyUnsupported, breakpoints, setEnabled, remove } = useBreakpointsModel();
  if (whyUnsupported !== undefined) return <Empty title="No breakpoints">{whyUnsupported}</Empty>;
  return (
    <div className="panel">
      <ul className="breakpoints" aria-label="Breakpoints">
        {breakpoints.map(({ id, label, enabled, hits }) => (
          <li key={id}>
            <Switch label={label} on={enabled} toggle={() => setEnabled(id, !enabled)} />
            <span className="grow mono">{label}</span>
            {hits > 0 && (
              <span className="muted figure" title="Times it has fired">
                {formatCount(hits)}×
              </span>
            )}
            <IconButton label={`Remove ${label}`} icon={X} onClick={() => remove(id)} />
          </li>
        ))}
      </ul>
      <NewBreakpoint />
    </div>
  );
}
