import { PinOff } from 'lucide-react';
import type { ComponentInfo, EntityDetails } from '../../../bridge/client/index.js';
import { valueOfField } from '../../../bridge/client/results.js';
import { shownFields } from '../../../bridge/fields/part-fields.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { hasCell } from '../../export/formats.js';
import { stopComparing } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { useView } from '../../state/use-view.js';
import { formatPairs, formatValue } from '../../values/format.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { Section } from '../../widgets/section.js';

/** An entity as text, by the name of each field, tag and relation. */
function flatten(entity: EntityDetails, infos: readonly ComponentInfo[]): Map<string, string> {
  const { components } = entity;
  const lines = infos
    .filter(({ name }) => Object.hasOwn(components, name))
    .flatMap((info): [string, string][] => {
      const { name, kind } = info;
      if (kind === 'component')
        return shownFields(info)
          .filter((field) => hasCell(entity, { component: name, field }))
          .map((field) => [`${name}.${field.name}`, formatValue(valueOfField(entity, name, field), field.kind)]);
      return [[name, kind === 'relation' ? formatPairs(components[name]) : '✓']];
    });
  return new Map(lines);
}

/** The selected entity beside the pinned one, with what differs marked. */
export function Comparison({ id, pinned }: { id: string; pinned: string }) {
  const infos = useLive((live) => live.components);
  const [own, other] = [
    useView('entity', id === pinned ? null : { id, depth: 3, parts: true }),
    useView('entity', { id: pinned, depth: 3, parts: true }),
  ];
  const [left, right] = [own, other].map(({ data, error }) =>
    data && !error ? flatten(data, infos) : new Map<string, string>(),
  );
  const title = (
    <span className="comparison-title">
      Compared with <EntityLink id={pinned} name={other.data?.name} label={other.data?.label} />
    </span>
  );
  return (
    <Section
      name="Comparison"
      title={title}
      actions={<IconButton label="Stop comparing" icon={PinOff} onClick={stopComparing} />}
    >
      {id === pinned || other.error ? (
        <p className="value-fault muted">
          {other.error?.message ?? 'Select another entity to see the two side by side.'}
        </p>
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
            {[...new Set([...left.keys(), ...right.keys()])].map((key) => (
              <tr key={key} data-differs={left.get(key) !== right.get(key)}>
                <th title={key}>{key}</th>
                <td title={left.get(key)}>{left.get(key) ?? '–'}</td>
                <td title={right.get(key)}>{right.get(key) ?? '–'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
