import { PinOff } from 'lucide-react';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { Section } from '../../widgets/section.js';
import { useComparisonModel } from './use-comparison-model.js';

/** The selected entity beside the pinned one, with what differs marked. */
export function Comparison({ id, pinned }: { id: string; pinned: string }) {
  const { other, fault, lines, stopComparing } = useComparisonModel(id, pinned);
  const title = (
    <span className="comparison-title">
      Compared with <EntityLink id={pinned} name={other?.name} label={other?.label} />
    </span>
  );
  return (
    <Section
      name="Comparison"
      title={title}
      actions={<IconButton label="Stop comparing" icon={PinOff} onClick={stopComparing} />}
    >
      {id === pinned || fault !== undefined ? (
        <p className="value-fault muted">{fault ?? 'Select another entity to see the two side by side.'}</p>
      ) : (
        <table className="comparison">
          <thead>
            <tr className="muted">
              <th>Field</th>
              <th>{entityText(id)}</th>
              <th>{entityText(pinned)}</th>
            </tr>
          </thead>
          <tbody>
            {lines.map(({ key, left, right }) => (
              <tr key={key} data-differs={left !== right}>
                <th title={key}>{key}</th>
                <td title={left}>{left ?? '–'}</td>
                <td title={right}>{right ?? '–'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
