import { type KeyboardEvent, useRef, useState } from 'react';
import { useChanged } from './use-changed.js';
import type { useNumberDrag } from './use-number-drag.js';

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
  /** For a number, which can then be dragged and nudged. */
  drag: ReturnType<typeof useNumberDrag> | undefined;
}

/** A box for a live value. Once it has focus the stream leaves its text alone. Enter or blur writes once; Escape never does. */
export function TextEditor({ label, text, readOnly, faultId, commit, cancel, drag }: Props) {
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
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>) => {
    const { key, nativeEvent } = event;
    // With nothing typed there is no text to undo, so the key is left to undo the edit itself.
    if (!unsent.current && key.toLowerCase() === 'z' && (event.ctrlKey || event.metaKey)) event.currentTarget.blur();
    else if (!unsent.current && drag?.nudge(event)) setHeld(undefined);
    else if (key === 'Escape') drop();
    else if (key === 'Enter' && !nativeEvent.isComposing && (unsent.current || faultId)) void send();
  };
  const onBlur = () => {
    if (unsent.current) void send();
    else if (faultId === undefined) setHeld(undefined);
  };
  const isBehind = held !== undefined && held !== text && !unsent.current && faultId === undefined;
  const hold = () => !readOnly && setHeld((before) => before ?? text);

  return (
    <input
      className="editor mono"
      aria-label={label}
      aria-invalid={faultId !== undefined}
      aria-describedby={faultId}
      data-changed={changed && held === undefined}
      value={readOnly ? text : (held ?? text)}
      data-behind={isBehind}
      title={isBehind ? `Held while it has the focus. The game has ${text}.` : text}
      readOnly={readOnly}
      spellCheck={false}
      autoComplete="off"
      onFocus={({ target }) => {
        hold();
        target.select();
      }}
      data-draggable={drag !== undefined}
      onPointerDown={(event) => drag?.start(event) || hold()}
      onPointerMove={drag?.onPointerMove}
      onPointerUp={drag?.onPointerUp}
      onPointerCancel={drag?.onPointerCancel}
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
