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
  /** Resolves to whether the game accepted the text. */
  commit(text: string): Promise<boolean>;
  cancel(): void;
  /** Given for a number, which can then be changed by dragging or with the arrow keys. */
  drag: ReturnType<typeof useNumberDrag> | undefined;
}

/**
 * A text box for a live value. While it has the focus, the game's updates do not change its text. Enter or leaving it
 * writes the text once, and Escape discards it.
 */
export function TextEditor({ label, text, readOnly, faultId, commit, cancel, drag }: Props) {
  const [draft, setDraft] = useState<string>();
  const hasUnsentText = useRef(false);
  const changed = useChanged(text);

  const send = async () => {
    if (draft === undefined) return;
    hasUnsentText.current = false;
    if ((await commit(draft)) && !hasUnsentText.current) setDraft(undefined);
  };
  const discardDraft = () => {
    hasUnsentText.current = false;
    setDraft(undefined);
    cancel();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>) => {
    const { key, nativeEvent } = event;
    // With nothing typed, the box gives up the focus so that Ctrl Z reaches the dashboard's own undo.
    if (!hasUnsentText.current && key.toLowerCase() === 'z' && (event.ctrlKey || event.metaKey))
      event.currentTarget.blur();
    else if (!hasUnsentText.current && drag?.nudge(event)) setDraft(undefined);
    else if (key === 'Escape') discardDraft();
    else if (key === 'Enter' && !nativeEvent.isComposing && (hasUnsentText.current || faultId)) void send();
  };
  const onBlur = () => {
    if (hasUnsentText.current) void send();
    else if (faultId === undefined) setDraft(undefined);
  };
  const isOutdated = draft !== undefined && draft !== text && !hasUnsentText.current && faultId === undefined;
  const startDraft = () => !readOnly && setDraft((before) => before ?? text);

  return (
    <input
      className="editor mono"
      aria-label={label}
      aria-invalid={faultId !== undefined}
      aria-describedby={faultId}
      data-changed={changed && draft === undefined}
      value={readOnly ? text : (draft ?? text)}
      data-behind={isOutdated}
      title={isOutdated ? `Held while it has the focus. The game has ${text}.` : text}
      readOnly={readOnly}
      spellCheck={false}
      autoComplete="off"
      onFocus={({ target }) => {
        startDraft();
        target.select();
      }}
      data-draggable={drag !== undefined}
      onPointerDown={(event) => drag?.start(event) || startDraft()}
      onPointerMove={drag?.onPointerMove}
      onPointerUp={drag?.onPointerUp}
      onPointerCancel={drag?.onPointerCancel}
      onKeyDownCapture={({ key }) => !['Enter', 'Escape', 'Tab'].includes(key) && startDraft()}
      onChange={({ target }) => {
        hasUnsentText.current = true;
        setDraft(target.value);
      }}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    />
  );
}
