import './hierarchy-panel.css';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type DragEvent, useState } from 'react';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityId } from '../../widgets/links/entity-link.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { type TreeRow, useHierarchyModel } from './use-hierarchy-model.js';

const DRAGGED = 'application/x-tickscope-entity';

/** Deeper rows are indented no further, or their names would leave the panel. */
const MAX_INDENT = 24;

export function HierarchyPanel() {
  const model = useHierarchyModel();
  const { relations, relation, rows, nodes, total, offset, error, selected, canEdit, isExpanded } = model;
  /** The id of the entity that a row is being dragged over. Null is the top level. */
  const [over, setOver] = useState<string | null>();

  const dropOn = (parent: string | null) => ({
    'data-over': over === parent,
    onDragOver: (event: DragEvent) => {
      if (!event.dataTransfer.types.includes(DRAGGED)) return;
      event.preventDefault();
      setOver(parent);
    },
    onDrop: ({ dataTransfer }: DragEvent) => {
      setOver(undefined);
      const node: TreeRow | null = JSON.parse(dataTransfer.getData(DRAGGED) || 'null');
      if (node && node.id !== parent && node.parent !== parent) model.move(node, parent);
    },
  });

  if (relations.length === 0)
    return <Empty title="No relations">A tree shows here for any relation that the world has.</Empty>;
  return (
    <div className="panel hierarchy">
      <div className="panel-bar">
        <select
          className="text-box"
          aria-label="Relation"
          value={relation}
          onChange={({ target }) => model.chooseRelation(target.value)}
        >
          {relations.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        <span className="top-level grow muted clip" {...dropOn(null)}>
          Drag a row onto another to move it there, or here for the top level.
        </span>
      </div>
      <VirtualTable
        label="Hierarchy"
        rows={rows}
        total={total}
        columns="minmax(200px, 1fr) 80px"
        header={
          <>
            <th>Entity</th>
            <th className="right">Children</th>
          </>
        }
        empty={
          <Empty title="No entities">{error?.message ?? 'Entities show here under those that they point at.'}</Empty>
        }
        onKeyDown={model.onKeyDown}
      >
        {nodes.map((node, i) => (
          <VirtualRow
            key={`${node.parent} ${node.id}`}
            rows={rows}
            index={offset + i}
            aria-current={node.id === selected}
            draggable={canEdit}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED, JSON.stringify(node))}
            onDragEnd={() => setOver(undefined)}
            onPointerDown={() => model.selectEntity(node.id)}
            onContextMenu={(event) => model.openNodeMenu(node, event)}
            {...dropOn(node.id)}
          >
            <td
              className="node"
              style={{ paddingLeft: 18 * Math.min(MAX_INDENT, node.depth) + (node.children > 0 ? 0 : 28) }}
            >
              {node.children > 0 && (
                <IconButton
                  label={`Children of ${entityText(node.id)}`}
                  icon={isExpanded(node.id) ? ChevronDown : ChevronRight}
                  aria-expanded={isExpanded(node.id)}
                  tabIndex={-1}
                  onClick={() => model.setExpanded(node.id, !isExpanded(node.id))}
                />
              )}
              <span className="clip">{node.name || node.label || 'Entity'}</span>
              <span className="muted figure">
                <EntityId id={node.id} />
              </span>
            </td>
            <td className="right mono muted">{node.children > 0 && formatCount(node.children)}</td>
          </VirtualRow>
        ))}
      </VirtualTable>
    </div>
  );
}
