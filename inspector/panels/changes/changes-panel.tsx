import './changes-panel.css';
import { describeCause } from '../../values/describe-cause.js';
import { formatCount, formatPairs, formatValue } from '../../values/format.js';
import { Chip, Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { FrameLink } from '../../widgets/links/frame-link.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { SpanPicker } from './span-picker.js';
import type { ChangesModel } from './use-changes-model.js';
import { useChangesModel } from './use-changes-model.js';

type Group = ChangesModel['groups'][number];

const SIDES = ['before', 'after'] as const;
const HEADINGS = [
  { before: 'Before', after: 'After' },
  { before: 'Lost', after: 'Gained' },
];

function GroupName({ group: { component, title } }: { group: Group }) {
  if (component === undefined) return <span className="grow">{title}</span>;
  return (
    <>
      <Chip name={component} />
      <span className="grow clip">{title}</span>
    </>
  );
}

/** The value before or after a change. For a change of archetype, each side shows only what the other lacks. */
function Side({ group, value, other }: { group: Group; value: unknown; other: unknown }) {
  if (group.component === undefined) {
    const [names, others] = [value, other].map((list) => (Array.isArray(list) ? list.map(String) : []));
    return (
      <td>
        <Chips names={names.filter((name) => !others.includes(name))} />
      </td>
    );
  }
  const text =
    group.kind === 'values' && group.field === undefined ? formatPairs(value) : formatValue(value, group.fieldKind);
  return (
    <td className="mono" title={text}>
      {text}
    </td>
  );
}

export function ChangesPanel() {
  const model = useChangesModel();
  const { span, data, error, groups, group, chooseGroup, rows, entries, offset } = model;
  const isStep = span.kind === 'step' || span.kind === 'system';
  const sides = SIDES.filter((side) => group?.kind !== (side === 'before' ? 'spawned' : 'despawned'));
  const header = (
    <>
      <th>{group?.kind === 'resource' ? 'Resource' : 'Entity'}</th>
      {sides.map((side) => (
        <th key={side}>{sides.length === 1 ? 'Components' : HEADINGS[group?.kind === 'moved' ? 1 : 0][side]}</th>
      ))}
    </>
  );
  const empty = error ? (
    <Empty title="Not available">{error.message}</Empty>
  ) : (
    data && <Empty title="Nothing changed">Step, or choose a longer span.</Empty>
  );
  return (
    <div className="panel">
      <div className="panel-bar wrap">
        <SpanPicker model={model} />
        <span className="grow" />
        {data && !error && (
          <span className="muted">
            {span.kind === 'span' ? (
              <>
                from <FrameLink {...data.from} /> to{' '}
              </>
            ) : (
              `${isStep ? `${describeCause(data.to)}, in ` : ''}frame `
            )}
            <FrameLink frame={data.to.frame} moment={data.to.moment} />
          </span>
        )}
      </div>
      <div className="changes">
        <ul aria-label="Groups of changes">
          {groups.map((each) => (
            <li key={each.key}>
              <button type="button" aria-pressed={each === group} onClick={() => chooseGroup(each.key)}>
                <GroupName group={each} />
                <span className="mono muted">{formatCount(each.count)}</span>
              </button>
            </li>
          ))}
        </ul>
        <VirtualTable
          label="Changes"
          rows={rows}
          total={group?.count ?? 0}
          columns={`minmax(110px, 190px) repeat(${sides.length}, minmax(80px, 1fr))`}
          header={header}
          empty={empty}
        >
          {group &&
            entries.map(({ id, name, label, before, after }, i) => (
              <VirtualRow key={id ?? name} rows={rows} index={offset + i}>
                <td>{id === null ? name : <EntityLink id={id} name={name} label={label} />}</td>
                {sides.includes('before') && <Side group={group} value={before} other={after} />}
                {sides.includes('after') && <Side group={group} value={after} other={before} />}
              </VirtualRow>
            ))}
        </VirtualTable>
      </div>
    </div>
  );
}
