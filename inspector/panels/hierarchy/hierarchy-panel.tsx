import './hierarchy-panel.css';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type DragEvent, type KeyboardEvent, type SyntheticEvent, useState } from 'react';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { runCommand } from '../../state/actions/commands.js';
import { selectEntity } from '../../state/actions/selection.js';
import { openMenu } from '../../state/overlay.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { findEntities } from '../../widgets/entity-picker.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityId } from '../../widgets/links/entity-link.js';
import { stepRow } from '../../widgets/table/row-keys.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { entityMenu } from '../entity/entity-menus.js';
import { type TreeRow, useHierarchy } from './use-hierarchy-model.js';

const DRAGGED = 'application/x-tickscope-entity';

/** Deeper rows are indented no further, or their names would leave the panel. */
const MAX_INDENT = 24;

export function HierarchyPanel() {
  const { relations, relation, setRelation, rows, data, error, offset, isOpen, setOpen, move } = useHierarchy();
  const selected = useStore((state) => state.entity);
  const disabled = useWhyUnsupported('edit') !== undefined;
  const [over, setOver] = useState<string | null>();
  const nodes = data?.rows ?? [];

  const menu = (node: TreeRow, event: SyntheticEvent) => {
    const spawnChild = () =>
      runCommand(async (game) => {
        selectEntity(await game.spawn({ [relation]: { [node.id]: {} } }));
        setOpen(node.id, true);
      });
    entityMenu(node.id, event, [
      { label: 'Spawn a child', disabled, run: spawnChild },
      {
        label: 'Move under…',
        disabled,
        run: () =>
          openMenu(
            'The new parent',
            findEntities((parent) => move(node, parent)),
          ),
      },
      { label: 'Move to the top level', disabled: disabled || node.parent === null, run: () => move(node, null) },
    ]);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const present = nodes.findIndex(({ id }) => id === selected);
    const index = stepRow(event, rows, offset, nodes.length, present);
    const node = nodes[present];
    if (index !== undefined) selectEntity(nodes[index].id);
    if (node === undefined || event.target !== event.currentTarget) return;
    if (event.key === 'Enter') menu(node, event);
    if (event.key === 'ArrowRight') setOpen(node.id, true);
    if (event.key === 'ArrowLeft' && isOpen(node.id)) setOpen(node.id, false);
    else if (event.key === 'ArrowLeft' && node.parent !== null) selectEntity(node.parent);
  };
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
      if (node && node.id !== parent && node.parent !== parent) move(node, parent);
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
          onChange={({ target }) => setRelation(target.value)}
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
        total={data?.total ?? 0}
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
        onKeyDown={onKeyDown}
      >
        {nodes.map((node, i) => (
          <VirtualRow
            key={`${node.parent} ${node.id}`}
            rows={rows}
            index={offset + i}
            aria-current={node.id === selected}
            draggable={!disabled}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED, JSON.stringify(node))}
            onDragEnd={() => setOver(undefined)}
            onPointerDown={() => selectEntity(node.id)}
            onContextMenu={(event) => menu(node, event)}
            {...dropOn(node.id)}
          >
            <td
              className="node"
              style={{ paddingLeft: 18 * Math.min(MAX_INDENT, node.depth) + (node.children > 0 ? 0 : 28) }}
            >
              {node.children > 0 && (
                <IconButton
                  label={`Children of ${entityText(node.id)}`}
                  icon={isOpen(node.id) ? ChevronDown : ChevronRight}
                  aria-expanded={isOpen(node.id)}
                  tabIndex={-1}
                  onClick={() => setOpen(node.id, !isOpen(node.id))}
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
