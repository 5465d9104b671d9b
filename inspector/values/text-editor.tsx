import { type KeyboardEvent, useRef, useState } from 'react';
import { useChanged } from './use-changed.js';

interface Props {
  label: string;
  /** The live value. */
  text: string;
  readOnly: boolean;
  /** The id of the message about what is wrong, if something is. */
  faultId: string | undefined;
  /** Resolves to whether the text was taken. */
  commit(text: string): Promise<boolean>;
  cancel(): void;
}

/** A box for a live value. Once it has focus the stream leaves its text alone. Enter or blur writes once; Escape never does. */
export function TextEditor({ label, text, readOnly, faultId, commit, cancel }: Props) {
  const [held, setHeld] = useState<string>();
  const unsent = useRef(false);
  const changed = useChanged(text);

  const send = async () => {
    if (held === undefined) return;
    unsent.current = false;
    if ((await commit(held)) && !unsent.current) setHeld(undefined);
  };
  const drop = () => {
    unsent.current = false;
    setHeld(undefined);
    cancel();
  };
  const onKeyDown = ({ key, nativeEvent }: KeyboardEvent) => {
    if (key === 'Escape') drop();
    else if (key === 'Enter' && !nativeEvent.isComposing && (unsent.current || faultId)) void send();
  };
  const onBlur = () => {
    if (unsent.current) void send();
    else if (faultId === undefined) setHeld(undefined);
  };
  const hold = () => !readOnly && setHeld((before) => before ?? text);

  return (
    <input
      className="editor mono"
      aria-label={label}
      aria-invalid={faultId !== undefined}
      aria-describedby={faultId}
      data-changed={changed && held === undefined}
      value={readOnly ? text : (held ?? text)}
      title={text}
      readOnly={readOnly}
      spellCheck={false}
      autoComplete="off"
      onFocus={({ target }) => {
        hold();
        target.select();
      }}
      onPointerDown={hold}
      onKeyDownCapture={({ key }) => !['Enter', 'Escape', 'Tab'].includes(key) && hold()}
      onChange={({ target }) => {
        unsent.current = true;
        setHeld(target.value);
      }}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    />
  );
}
