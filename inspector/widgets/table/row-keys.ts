import type { KeyboardEvent } from 'react';
import type { VirtualRows } from './use-virtual-rows.js';

/**
 * Handles the up and down keys in a list whose loaded rows are `count` rows from `offset` on. `selectedIndex` counts
 * from the first of those, and is -1 for none. It scrolls to the row to select and returns its index, or undefined if
 * the selection stays.
 */
export function moveRowSelection(
  event: KeyboardEvent,
  rows: VirtualRows,
  offset: number,
  count: number,
  selectedIndex: number,
): number | undefined {
  const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
  if (step === 0) return undefined;
  event.preventDefault();
  const index = selectedIndex < 0 ? Math.max(0, rows.first - offset) : selectedIndex + step;
  if (index < 0 || index >= count) return undefined;
  rows.reveal(offset + index);
  return index;
}
