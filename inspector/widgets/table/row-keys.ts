import type { KeyboardEvent } from 'react';
import type { VirtualRows } from './use-virtual-rows.js';

/**
 * Handles the up and down keys of a list that holds `count` rows from `offset` on, with the one at `present` selected
 * (-1 for none). Gives the place among those rows of the one to select, having scrolled to it.
 */
export function stepRow(
  event: KeyboardEvent,
  rows: VirtualRows,
  offset: number,
  count: number,
  present: number,
): number | undefined {
  const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
  if (step === 0) return undefined;
  event.preventDefault();
  const index = present < 0 ? Math.max(0, rows.first - offset) : present + step;
  if (index < 0 || index >= count) return undefined;
  rows.reveal(offset + index);
  return index;
}
