import type { FieldInfo } from '../../bridge/client/index.js';
import { formatValue, isPlainText } from './format.js';
import { parseValue } from './parse.js';
import { TextEditor } from './text-editor.js';

interface Props {
  label: string;
  value: unknown;
  /** Undefined for a value inside an object, which may be of any type. */
  field: FieldInfo | undefined;
  readOnly: boolean;
  faultId: string | undefined;
  /** Writes what `produce` gives, and resolves to whether that worked. */
  write(produce: () => unknown): Promise<boolean>;
  cancel(): void;
}

/** The editor that suits a field's type. */
export function FieldEditor({ label, value, field, readOnly, faultId, write, cancel }: Props) {
  const kind = field?.kind;
  if (kind === 'bool') {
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
        <input
          type="color"
          aria-label={`${label} picker`}
          value={/^#[\da-f]{6}$/.test(text) ? text : '#000000'}
          disabled={readOnly}
          onChange={({ target }) => commit(target.value)}
        />
      )}
      <TextEditor label={label} text={text} readOnly={readOnly} faultId={faultId} commit={commit} cancel={cancel} />
    </>
  );
}
