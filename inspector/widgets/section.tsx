import './section.css';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface Props {
  name: string;
  title: ReactNode;
  actions?: ReactNode;
  /** Shown under the title, folded or not. */
  note?: ReactNode;
  /** The body. A section without one has no button to fold it. */
  children?: ReactNode;
}

/** One component or resource in a panel, which folds. */
export function Section({ name, title, actions, note, children }: Props) {
  const [open, setOpen] = useState(true);
  const Arrow = open ? ChevronDown : ChevronRight;
  return (
    <section className="section" aria-label={name}>
      <header>
        {children ? (
          <button
            type="button"
            className="icon-button fold"
            aria-label={`Fields of ${name}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            <Arrow size={13} />
          </button>
        ) : (
          <span className="fold" />
        )}
        {title}
        <span className="grow" />
        {actions}
      </header>
      {note}
      {open && children}
    </section>
  );
}
