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
import type { Line } from './use-table-rows.js';

/** Gives the editor the focus, and when it ends hands that back to the table, unless the user has put it elsewhere. */
function lendFocus(cell: HTMLElement | null) {
  const table = cell?.closest<HTMLElement>('.virtual-table');
  cell?.querySelector<HTMLElement>('.editor, input[type=checkbox]')?.focus();
  return () => {
    if (cell?.contains(document.activeElement)) queueMicrotask(() => table?.focus());
  };
}

/** A cell while it is being edited. It ends with a write that worked, with Escape, or when the focus leaves it sound. */
function EditedCell({ row, of, done }: { row: Row; of: FieldColumn; done(): void }) {
  const { component, field } = of;
  const { fault, commit } = useEditedCellModel(row.id, of, done);
  const faultId = useId();
  return (
    <td
      className="edited-cell"
      ref={lendFocus}
      onPointerDown={(event) => event.stopPropagation()}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.key === 'Escape') done();
      }}
      onBlur={({ currentTarget, relatedTarget }) => !currentTarget.contains(relatedTarget) && done()}
    >
      <FieldEditor
        label={`${component}.${field.name} of ${entityText(row.id)}`}
        value={valueOfField(row, component, field)}
        field={field}
        readOnly={false}
        faultId={fault && faultId}
        write={commit}
        cancel={done}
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
  line: Line;
  named: readonly string[];
  columns: readonly Column[];
  /** The key of the column whose cell is being edited. */
  editing: string | undefined;
  done(): void;
}

/** What the query names comes first, since the last chips may be cut off. */
const chipsOf = ({ has }: Row, named: readonly string[]) =>
  [...new Set([...named.filter((name) => has.includes(name)), ...has])].filter((name) => name !== 'Name');

export function EntityCells({ line, named, columns, editing, done }: Props) {
  return columns.map(({ key, of }) => {
    if (key === '#id') {
      return (
        <td key={key} className="muted figure">
          <EntityId id={line.id} />
        </td>
      );
    }
    if ('gone' in line) return <td key={key}>{key === '#components' && 'despawned'}</td>;
    if (of === undefined) {
      return (
        <td key={key} title={key === '#name' ? line.name || line.label : undefined}>
          {key === '#name' ? (
            line.name || <span className="muted">{line.label}</span>
          ) : (
            <Chips names={chipsOf(line, named)} />
          )}
        </td>
      );
    }
    if (!hasCell(line, of)) return <td key={key} />;
    if (key === editing) return <EditedCell key={key} row={line} of={of} done={done} />;
    const value = valueOfField(line, of.component, of.field);
    const link = of.field.link ? line.numberLinks?.find(({ number }) => number === value) : undefined;
    return link ? <LinkCell key={key} link={link} /> : <ValueCell key={key} value={value} kind={of.field.kind} />;
  });
}
