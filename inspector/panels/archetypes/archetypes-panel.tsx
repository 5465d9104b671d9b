import './archetypes-panel.css';
import type { ArchetypeInfo } from '../../../bridge/client/index.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { countOf, formatBytes, formatCount } from '../../values/format.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { Segments } from '../../widgets/segments.js';
import { SystemName } from '../../widgets/system-name.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { TransitionGraph } from './transition-graph.js';
import type { ArchetypesModel } from './use-archetypes-model.js';
import { useArchetypesModel, useArchetypeTableModel, useMatchingQueriesModel } from './use-archetypes-model.js';

const VIEWS = [
  ['tables', 'Tables'],
  ['graph', 'Transitions'],
] as const;

function Tables({ model }: { model: ArchetypesModel }) {
  const { listed: archetypes, selected, select, showEntities } = model;
  const { entities, rows, onKeyDown } = useArchetypeTableModel(model);
  const header = (
    <>
      <th>Components</th>
      <th>Share</th>
      <th className="right">Memory</th>
      <th className="right">Entities</th>
    </>
  );
  return (
    <VirtualTable
      label="Archetypes"
      rows={rows}
      total={archetypes.length}
      columns="minmax(140px, 1fr) minmax(40px, 100px) 72px 72px"
      header={header}
      empty={<Empty title="No archetypes">One appears for each set of components that an entity has.</Empty>}
      onKeyDown={onKeyDown}
    >
      {archetypes.slice(rows.offset, rows.offset + rows.limit).map((archetype, i) => {
        const { id, components, shared, count, bytes } = archetype;
        return (
          <VirtualRow
            key={id}
            rows={rows}
            index={rows.offset + i}
            aria-current={id === selected}
            onClick={() => select(id)}
          >
            <td>
              {shared && <span className="mono muted">{withReadableIds(shared.join(' '))} </span>}
              {components.length > 0 ? <Chips names={components} /> : <span className="muted">No components</span>}
            </td>
            <td>
              <div className="share" style={{ width: count === 0 ? 0 : `max(2px, ${(100 * count) / entities}%)` }} />
            </td>
            <td
              className="right mono muted"
              title="Its columns, with their spare rows. A string or object counts only as its reference."
            >
              {bytes === undefined ? '–' : formatBytes(bytes)}
            </td>
            <td className="right">
              <button
                type="button"
                className="link mono"
                title="Show these entities"
                onClick={() => showEntities(archetype)}
              >
                {formatCount(count)}
              </button>
            </td>
          </VirtualRow>
        );
      })}
    </VirtualTable>
  );
}

function Queries({ archetype }: { archetype: ArchetypeInfo }) {
  const { queries, selectSystem, showEntities } = useMatchingQueriesModel(archetype);
  return (
    <section className="archetype-queries" aria-label="Queries that match">
      <h2 className="caption">Queries that match</h2>
      {queries?.length === 0 && <p className="muted">No system's query matches this archetype.</p>}
      {queries?.map(({ system, text }) => (
        <p key={`${system.id} ${text}`}>
          <button type="button" className="link" onClick={() => selectSystem(system.id)}>
            <SystemName {...system} />
          </button>{' '}
          <span className="mono muted">{withReadableIds(text)}</span>
        </p>
      ))}
      <p>
        <button type="button" className="link" onClick={showEntities}>
          Show its entities
        </button>
      </p>
    </section>
  );
}

export function ArchetypesPanel() {
  const model = useArchetypesModel();
  const { all, listed, chosen, view, setView, withEmpty, setWithEmpty } = model;
  return (
    <div className="panel">
      <div className="panel-bar">
        <Segments choices={VIEWS} chosen={view} choose={(key) => setView(key)} />
        <span className="grow muted figure clip">
          {all && view === 'tables' && countOf(listed.length, 'archetype')}
        </span>
        {view === 'tables' && (
          <label className="check">
            <input type="checkbox" checked={withEmpty} onChange={({ target }) => setWithEmpty(target.checked)} /> Show
            empty
          </label>
        )}
      </div>
      <div className="archetypes">
        {all &&
          (view === 'tables' ? (
            <Tables model={model} />
          ) : (
            <TransitionGraph archetypes={all} selected={model.selected} select={model.select} />
          ))}
        {chosen && <Queries archetype={chosen} />}
      </div>
    </div>
  );
}
