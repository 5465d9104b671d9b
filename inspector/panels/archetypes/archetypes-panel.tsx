import './archetypes-panel.css';
import { useState } from 'react';
import { quoteName } from '../../../bridge/protocol/query/tokenize.js';
import { showQuery } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { countOf, formatCount } from '../../values/format.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { useVirtualRows } from '../../widgets/use-virtual-rows.js';
import { VirtualRow, VirtualTable } from '../../widgets/virtual-table.js';

export function ArchetypesPanel() {
  const all = useView('archetypes', {}).data;
  const [withEmpty, setWithEmpty] = useState(false);
  const archetypes = (all ?? []).filter(({ count }) => withEmpty || count > 0);
  const entities = archetypes.reduce((sum, { count }) => sum + count, 0);
  const rows = useVirtualRows(archetypes.length);
  const header = (
    <>
      <th>Components</th>
      <th>Share</th>
      <th className="right">Entities</th>
    </>
  );
  return (
    <div className="panel">
      <div className="panel-bar">
        <span className="grow muted figure">{all && countOf(archetypes.length, 'archetype')}</span>
        <label className="check">
          <input type="checkbox" checked={withEmpty} onChange={({ target }) => setWithEmpty(target.checked)} /> Show
          empty
        </label>
      </div>
      <VirtualTable
        label="Archetypes"
        rows={rows}
        total={archetypes.length}
        columns="minmax(160px, 1fr) 120px 80px"
        header={header}
        empty={all && <Empty title="No archetypes">One appears for each set of components that an entity has.</Empty>}
      >
        {archetypes.slice(rows.offset, rows.offset + rows.limit).map(({ id, components, count }, i) => (
          <VirtualRow
            key={id}
            rows={rows}
            index={rows.offset + i}
            onClick={() => showQuery(`exactly(${components.map(quoteName).join(', ')})`)}
          >
            <td>
              {components.length > 0 ? <Chips names={components} /> : <span className="muted">No components</span>}
            </td>
            <td>
              <div className="share" style={{ width: count === 0 ? 0 : `max(2px, ${(100 * count) / entities}%)` }} />
            </td>
            <td className="right">
              <button type="button" className="link mono" title="Show these entities">
                {formatCount(count)}
              </button>
            </td>
          </VirtualRow>
        ))}
      </VirtualTable>
    </div>
  );
}
