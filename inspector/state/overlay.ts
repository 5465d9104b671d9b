import type { ReactNode, SyntheticEvent } from 'react';
import { create } from 'zustand';
import { readOnly } from './read-only.js';

export interface MenuItem {
  readonly label: string;
  /** Shown in place of the label. */
  readonly content?: ReactNode;
  readonly hint?: string | undefined;
  readonly disabled?: boolean;
  run(): void;
}

export interface Menu {
  readonly kind: 'menu';
  readonly label: string;
  /** Either a list that the typed text filters, or a function that is called with the text to find the items. */
  readonly items: readonly MenuItem[] | ((text: string) => Promise<readonly MenuItem[]>);
  /** Items that have to be fetched. They follow a list of `items` once they have come. */
  readonly later?: Promise<readonly MenuItem[]>;
  /** Items that are made from the typed text, and listed last. */
  readonly fromText?: (text: string) => readonly MenuItem[];
  /** Where it opens. If undefined, it opens in the middle of the page. */
  readonly at: { x: number; y: number } | undefined;
}

export interface Prompt {
  readonly kind: 'prompt';
  readonly label: string;
  readonly action: string;
  readonly example?: string;
  readonly multiline?: boolean;
  /** What it throws is shown at the field, and the prompt stays open. */
  submit(text: string): Promise<unknown>;
}

export type OverlayContent = Menu | Prompt | { kind: 'help' };

const store = create<{ open: OverlayContent | undefined; serial: number }>(() => ({ open: undefined, serial: 0 }));

/** The one menu, prompt or help sheet that is open. `serial` goes up each time one opens. */
export const useOverlay = readOnly(store);

export const openOverlay = (open: OverlayContent) => store.setState(({ serial }) => ({ open, serial: serial + 1 }));

export const closeOverlay = () => store.setState({ open: undefined });

/** Opens a menu at the pointer for a right click, and else under the element that was used. */
export function openMenu(label: string, items: Menu['items'], event?: SyntheticEvent): void {
  event?.preventDefault();
  const box = event?.currentTarget.getBoundingClientRect();
  const pointer = event?.type === 'contextmenu' ? (event.nativeEvent as MouseEvent) : undefined;
  openOverlay({
    kind: 'menu',
    label,
    items,
    at: pointer
      ? { x: pointer.clientX, y: pointer.clientY }
      : box && { x: box.left, y: Math.min(box.bottom, box.top + 32) + 4 },
  });
}

export const openPrompt = (prompt: Omit<Prompt, 'kind'>) => openOverlay({ kind: 'prompt', ...prompt });
