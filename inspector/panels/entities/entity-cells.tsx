import { useId } from 'react';
import type { Row } from '../../../bridge/client/index.js';
import { valueOfField } from '../../../bridge/client/results.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { type FieldColumn, hasCell } from '../../export/formats.js';
import { FieldEditor } from '../../values/field-editor.js';
import { LinkCell, ValueCell } from '../../values/value-cell.js';
import { Chips } from '../../widgets/chip.js';
import { EntityId } from '../../widgets/links/entity-link.js';
import type { Column } from './columns.js';
import { useEditedCellModel } from './use-entities-model.js';
import type { TableRow } from './use-table-rows.js';

/** Gives the editor the focus, and when it ends hands that back to the table, unless the user has put it elsewhere. */
function focusEditor(cell: HTMLElement | null) {
  const table = cell?.closest<HTMLElement>('.virtual-table');
  cell?.querySelector<HTMLElement>('.editor, input[type=checkbox]')?.focus();
  return () => {
    if (cell?.contains(document.activeElement)) queueMicrotask(() => table?.focus());
  };
}

/** A cell while it is being edited. Editing ends with a write that worked, with Escape, or when the focus leaves. */
function EditedCell({ row, of, onDone }: { row: Row; of: FieldColumn; onDone(): void }) {
  const { component, field } = of;
  const { fault, commit } = useEditedCellModel(row.id, of, onDone);
  const faultId = useId();
  return (
    <td
      className="edited-cell"
      ref={focusEditor}
      onPointerDown={(event) => event.stopPropagation()}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.key === 'Escape') onDone();
      }}
      onBlur={({ currentTarget, relatedTarget }) => !currentTarget.contains(relatedTarget) && onDone()}
    >
      <FieldEditor
        label={`${component}.${field.name} of ${entityText(row.id)}`}
        value={valueOfField(row, component, field)}
        field={field}
        readOnly={false}
        faultId={fault && faultId}
        write={commit}
        cancel={onDone}
      />
      {fault && (
        <p id={faultId} className="fault" role="alert">
          {fault}
        </p>
      )}
    </td>
  );
}

interface Props {
  row: TableRow;
  named: readonly string[];
  columns: readonly Column[];
  /** The key of the column whose cell is being edited. */
  editing: string | undefined;
  onDone(): void;
}

/** The components that the query names come first, since the last chips may be cut off. */
const chipsOf = ({ has }: Row, named: readonly string[]) =>
  [...new Set([...named.filter((name) => has.includes(name)), ...has])].filter((name) => name !== 'Name');

export function EntityCells({ row, named, columns, editing, onDone }: Props) {
  return columns.map(({ key, of }) => {
    if (key === '#id') {
      return (
        <td key={key} className="muted figure">
          <EntityId id={row.id} />
        </td>
      );
    }
    if ('gone' in row) return <td key={key}>{key === '#components' && 'despawned'}</td>;
    if (of === undefined) {
      return (
        <td key={key} title={key === '#name' ? row.name || row.label : undefined}>
          {key === '#name' ? (
            row.name || <span className="muted">{row.label}</span>
          ) : (
            <Chips names={chipsOf(row, named)} />
          )}
        </td>
      );
    }
    if (!hasCell(row, of)) return <td key={key} />;
    if (key === editing) return <EditedCell key={key} row={row} of={of} onDone={onDone} />;
    const value = valueOfField(row, of.component, of.field);
    const link = of.field.link ? row.numberLinks?.find(({ number }) => number === value) : undefined;
    return link ? <LinkCell key={key} link={link} /> : <ValueCell key={key} value={value} kind={of.field.kind} />;
  });
}
