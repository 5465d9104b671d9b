import { useCallback, useLayoutEffect, useRef, useState } from 'react';

/** The height of a row, and of the header above them. The same as `--row`. */
const ROW_HEIGHT = 28;

/**
 * Browsers limit an element's height, to as little as 11 million px on a dense display. In a longer list, each pixel
 * scrolled moves the rows by more than a pixel.
 */
const MAX_HEIGHT = 8_000_000;

/** The rows asked for move in steps of this many, so that not every scroll makes a new request. */
const ROWS_PER_STEP = 5;

/** Works out which rows of a long list are in view, in time and memory that do not depend on its length. */
export function useVirtualRows(total: number) {
  const ref = useRef<HTMLDivElement>(null);
  const [{ scrollTop, viewport }, setScroll] = useState({ scrollTop: 0, viewport: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return undefined;
    const measure = () =>
      setScroll({ scrollTop: element.scrollTop, viewport: Math.max(0, element.clientHeight - ROW_HEIGHT) });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    measure();
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, []);

  const height = Math.min(total * ROW_HEIGHT, MAX_HEIGHT);
  const range = Math.max(0, height - viewport);
  const scale = range > 0 ? (total * ROW_HEIGHT - viewport) / range : 1;
  const scrolled = Math.min(scrollTop, range);
  // At such heights the browser rounds the scroll position, so a position near the end counts as the end.
  const top = (scale > 1 && range - scrolled < 2 ? range : scrolled) * scale;
  const offset = Math.max(0, (Math.floor(top / ROW_HEIGHT / ROWS_PER_STEP) - 1) * ROWS_PER_STEP);

  const reveal = (index: number) => {
    const wanted = Math.min(index * ROW_HEIGHT, Math.max(top, (index + 1) * ROW_HEIGHT - viewport));
    if (wanted !== top) ref.current?.scrollTo({ top: wanted / scale });
  };
  return {
    ref,
    height,
    offset,
    /** The first row that is wholly in view. */
    first: Math.ceil(top / ROW_HEIGHT),
    limit: Math.ceil(viewport / ROW_HEIGHT) + 3 * ROWS_PER_STEP,
    topOf: (index: number) => Math.round(scrolled + index * ROW_HEIGHT - top),
    reveal,
    toStart: useCallback(() => ref.current?.scrollTo({ top: 0 }), []),
  };
}

export type VirtualRows = ReturnType<typeof useVirtualRows>;
