import { Search } from 'lucide-react';
import type { FieldInfo } from '../../bridge/client/index.js';
import { parseValue } from '../../bridge/client/parse.js';
import { isFloatKind, isNumberKind } from '../../bridge/fields/field-check.js';
import { openMenu } from '../state/overlay.js';
import { findEntities } from '../widgets/entity-picker.js';
import { IconButton } from '../widgets/icon-button.js';
import { formatValue, isPlainText } from './format.js';
import { SlidingInput } from './sliding-input.js';
import { TextEditor } from './text-editor.js';
import { useNumberDrag } from './use-number-drag.js';

interface Props {
  label: string;
  value: unknown;
  /** Undefined for a value inside an object, which may be of any type. */
  field: FieldInfo | undefined;
  readOnly: boolean;
  faultId: string | undefined;
  /**
   * Writes the value that `produce` returns, and resolves to whether that worked. A drag passes `merge`, which is false
   * for its first write and true after, so that it makes one step of undo.
   */
  write(produce: () => unknown, merge?: boolean): Promise<boolean>;
  cancel(): void;
}

/** The editor that suits a field's type. */
export function FieldEditor({ label, value, field, readOnly, faultId, write, cancel }: Props) {
  const kind = field?.kind;
  const isInteger = kind !== undefined && isNumberKind(kind) && !isFloatKind(kind);
  const isNumber = typeof value === 'number' && kind !== 'color';
  // Dragging an f32 starts from the number as shown, so that 0.1 goes to 1.1 and not to 1.10000000149.
  const drag = useNumberDrag(isNumber ? Number(formatValue(value, kind)) : NaN, isInteger, (next, merge) =>
    write(() => next, merge),
  );
  if (kind === 'bool' && typeof value === 'boolean') {
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={value === true}
        disabled={readOnly}
        onChange={({ target: { checked } }) => write(() => checked)}
      />
    );
  }
  const text = formatValue(value, kind);
  if (kind === 'enum') {
    const options = field?.options ?? [];
    return (
      <select
        className="editor mono"
        aria-label={label}
        value={String(value)}
        disabled={readOnly}
        onChange={({ target }) => write(() => target.value)}
      >
        {!options.includes(value as string) && <option>{text}</option>}
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    );
  }
  const commit = (typed: string) => write(() => parseValue(typed, kind, isPlainText(value, kind)));
  return (
    <>
      {kind === 'color' && (
        <SlidingInput
          type="color"
          aria-label={`${label} picker`}
          value={/^#[\da-f]{6}$/.test(text) ? text : '#000000'}
          disabled={readOnly}
          write={(typed, merge) => write(() => parseValue(typed, kind, false), merge)}
        />
      )}
      {kind === 'entity' && !readOnly && (
        <IconButton
          label={`Pick ${label}`}
          icon={Search}
          onClick={(event) =>
            openMenu(
              'Name or id of an entity',
              findEntities((id) => void write(() => id)),
              event,
            )
          }
        />
      )}
      {isNumber && field?.min !== undefined && field.max !== undefined && (
        <SlidingInput
          type="range"
          aria-label={`${label} slider`}
          title={`${field.min} to ${field.max}`}
          min={field.min}
          max={field.max}
          step={isInteger ? 1 : (field.max - field.min) / 100}
          value={Number.isFinite(value) ? value : field.min}
          disabled={readOnly}
          write={(typed, merge) => write(() => Number(typed), merge)}
        />
      )}
      <TextEditor
        drag={isNumber && !readOnly ? drag : undefined}
        label={label}
        text={text}
        readOnly={readOnly}
        faultId={faultId}
        commit={commit}
        cancel={cancel}
      />
    </>
  );
}
