import './virtual-table.css';
import { type ComponentProps, type CSSProperties, type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import type { VirtualRows } from './use-virtual-rows.js';

interface Props {
  label: string;
  rows: VirtualRows;
  total: number;
  /** A `grid-template-columns` value. */
  columns: string;
  header: ReactNode;
  /** Shown in place of the rows when there are none. */
  empty: ReactNode;
  onKeyDown?: (event: KeyboardEvent) => void;
  /** Called when the pointer moves over the rows or leaves them. */
  onHover?: (hovered: boolean) => void;
  children: ReactNode;
}

/** A table that holds only the rows in view. */
export function VirtualTable({ label, rows, total, columns, header, empty, onKeyDown, onHover, children }: Props) {
  const body = useRef<HTMLTableSectionElement>(null);
  // No `pointerleave` comes if the row under the pointer is removed, so the rest of the page is watched too.
  useEffect(() => {
    if (onHover === undefined) return undefined;
    const onPointerOver = ({ target }: Event) => !body.current?.contains(target as Node) && onHover(false);
    document.addEventListener('pointerover', onPointerOver);
    return () => document.removeEventListener('pointerover', onPointerOver);
  }, [onHover]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls has to be reachable by keyboard.
    <section className="virtual-table" ref={rows.ref} aria-label={`${label} table`} tabIndex={0} onKeyDown={onKeyDown}>
      <table aria-label={label} aria-rowcount={total + 1} style={{ '--columns': columns } as CSSProperties}>
        <thead>
          <tr aria-rowindex={1}>{header}</tr>
        </thead>
        <tbody
          ref={body}
          style={{ height: rows.height }}
          onPointerMove={() => onHover?.(true)}
          onPointerLeave={() => onHover?.(false)}
        >
          {children}
        </tbody>
      </table>
      {total === 0 && empty}
    </section>
  );
}

export function VirtualRow({ rows, index, ...rest }: { rows: VirtualRows; index: number } & ComponentProps<'tr'>) {
  return <tr aria-rowindex={index + 2} style={{ top: rows.topOf(index) }} {...rest} />;
}
