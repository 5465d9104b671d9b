import { type KeyboardEvent, type PointerEvent, useRef } from 'react';

/** The pointer has to move this far before a press counts as a drag. */
const DRAG_THRESHOLD_PX = 4;

/** Shift makes a step ten times larger, and Alt ten times smaller. */
const scaleOf = ({ shiftKey, altKey }: { shiftKey: boolean; altKey: boolean }) => (shiftKey ? 10 : altKey ? 0.1 : 1);

/**
 * Changes a number by dragging its box sideways, or with the up and down keys. `change` gets the new number, and
 * whether it continues the previous change, so that one drag is one step of undo.
 */
export function useNumberDrag(value: number, isInteger: boolean, change: (value: number, merge: boolean) => void) {
  const drag = useRef<{ x: number; start: number; value: number; moved: boolean }>(undefined);
  const round = (number: number) => (isInteger ? Math.round(number) : Number(number.toPrecision(12)));
  return {
    /** Returns whether it handled the key. */
    nudge(event: KeyboardEvent): boolean {
      const step = event.key === 'ArrowUp' ? 1 : event.key === 'ArrowDown' ? -1 : 0;
      if (step === 0 || !Number.isFinite(value)) return false;
      event.preventDefault();
      change(round(value + step * Math.max(isInteger ? 1 : 0, scaleOf(event))), event.repeat);
      return true;
    },
    /** Returns whether it began a drag. In a box that has the focus, a drag selects text as usual. */
    start(event: PointerEvent): boolean {
      if (event.button !== 0 || document.activeElement === event.currentTarget || !Number.isFinite(value)) return false;
      event.preventDefault();
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { x: event.clientX, start: value, value, moved: false };
      return true;
    },
    onPointerMove(event: PointerEvent): void {
      const state = drag.current;
      if (state === undefined || (!state.moved && Math.abs(event.clientX - state.x) < DRAG_THRESHOLD_PX)) return;
      const perPixel = Math.max(
        isInteger ? 0.25 : 0.01,
        10 ** (Math.floor(Math.log10(Math.abs(state.start) || 1)) - 2),
      );
      state.value += (event.clientX - state.x) * perPixel * scaleOf(event);
      state.x = event.clientX;
      change(round(state.value), state.moved);
      state.moved = true;
    },
    onPointerUp({ currentTarget }: PointerEvent<HTMLInputElement>): void {
      if (drag.current?.moved === false) currentTarget.focus();
      drag.current = undefined;
    },
    onPointerCancel(): void {
      drag.current = undefined;
    },
  };
}
