import './overlay.css';
import { Command } from 'cmdk';
import { type FormEvent, type KeyboardEvent, useEffect, useId, useLayoutEffect, useRef, useState } from 'react';
import type { OverlayContent } from '../../state/overlay.js';
import { closeOverlay, type Menu, type MenuItem, type Prompt, useOverlay } from '../../state/overlay.js';
import { useWrite } from '../../values/use-write.js';
import { HelpSheet } from './help-sheet.js';

const MAX_ITEMS = 200;

function useItems({ items, later, fromText }: Menu, text: string): readonly MenuItem[] {
  const [found, setFound] = useState<readonly MenuItem[]>([]);
  useEffect(() => {
    let isCurrent = true;
    if (typeof items === 'function')
      items(text).then(
        (list) => isCurrent && setFound(list),
        () => isCurrent && setFound([]),
      );
    return () => {
      isCurrent = false;
    };
  }, [items, text]);
  useEffect(() => void later?.then(setFound), [later]);
  const words = text.toLowerCase().split(/\s+/);
  return typeof items === 'function'
    ? found
    : [
        ...[...items, ...found].filter(({ label }) => words.every((word) => label.toLowerCase().includes(word))),
        ...(fromText?.(text) ?? []),
      ];
}

function runItem({ run }: MenuItem): void {
  closeOverlay();
  run();
}

function MenuList({ menu }: { menu: Menu }) {
  const [text, setText] = useState('');
  const items = useItems(menu, text).slice(0, MAX_ITEMS);
  const [chosen, choose] = useState('');
  const usable = items.filter(({ disabled }) => !disabled);
  const active = usable.find(({ label }) => label.trim() === chosen) ?? usable[0];
  // The list may still show the results for earlier text, so Enter searches again before it chooses.
  const onKeyDown = async (event: KeyboardEvent) => {
    if (event.key !== 'Enter' || typeof menu.items !== 'function') return;
    event.preventDefault();
    const found = await menu.items(text).catch(() => []);
    const item = found.find(({ label }) => label === active?.label) ?? found[0];
    if (item && useOverlay.getState().open === menu) runItem(item);
  };
  return (
    <Command
      label={menu.label}
      className="menu"
      shouldFilter={false}
      loop
      value={active?.label.trim() ?? ''}
      onValueChange={choose}
      onKeyDown={onKeyDown}
    >
      <Command.Input placeholder={menu.label} value={text} onValueChange={setText} />
      <Command.List>
        {items.map((item) => (
          <Command.Item key={item.label} value={item.label} disabled={item.disabled} onSelect={() => runItem(item)}>
            <span className="grow clip">{item.content ?? item.label}</span>
            {item.hint && <span className="muted clip hint">{item.hint}</span>}
          </Command.Item>
        ))}
      </Command.List>
      {items.length === 0 && <p className="muted">Nothing found</p>}
    </Command>
  );
}

function PromptForm({ prompt: { label, action, example, multiline, submit } }: { prompt: Prompt }) {
  const [text, setText] = useState('');
  const { fault, write } = useWrite();
  const faultId = useId();
  const Box = multiline ? 'textarea' : 'input';
  const onSubmit = async (event: FormEvent) => {
    event.preventDefault();
    if (await write(() => submit(text))) closeOverlay();
  };
  return (
    <form className="prompt" onSubmit={onSubmit}>
      <h2>{label}</h2>
      <Box
        className="text-box mono"
        aria-label={label}
        aria-invalid={fault !== undefined}
        aria-describedby={fault && faultId}
        placeholder={example}
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      {fault && (
        <p id={faultId} className="fault" role="alert">
          {fault}
        </p>
      )}
      <footer>
        <button type="button" className="button" onClick={closeOverlay}>
          Cancel
        </button>
        <button type="submit" className="button primary">
          {action}
        </button>
      </footer>
    </form>
  );
}

function Dialog({ open }: { open: OverlayContent }) {
  const ref = useRef<HTMLDialogElement>(null);
  // The dialog is closed before it is removed, because only that returns the focus to where it was.
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // By default the browser focuses the menu's root, where typing does nothing.
    dialog?.querySelector<HTMLElement>('input, textarea')?.focus();
    return () => dialog?.close();
  }, []);
  const at = open.kind === 'menu' ? open.at : undefined;
  const top = at && Math.max(8, Math.min(at.y, innerHeight - 340));
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Escape is the keyboard's way to do what a click outside does.
    <dialog
      ref={ref}
      className="overlay"
      data-anchored={at !== undefined}
      aria-label={open.kind === 'help' ? 'Keyboard shortcuts' : open.label}
      style={at && { left: Math.min(at.x, innerWidth - 288), top }}
      onCancel={closeOverlay}
      onClick={({ target, currentTarget }) => target === currentTarget && closeOverlay()}
    >
      {open.kind === 'menu' ? (
        <MenuList menu={open} />
      ) : open.kind === 'prompt' ? (
        <PromptForm prompt={open} />
      ) : (
        <HelpSheet />
      )}
    </dialog>
  );
}

export function Overlay() {
  const { open, serial } = useOverlay();
  return open ? <Dialog key={serial} open={open} /> : null;
}
