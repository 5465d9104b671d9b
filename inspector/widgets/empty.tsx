import './empty.css';
import type { ReactNode } from 'react';

interface Props {
  title?: string;
  children: ReactNode;
  code?: string;
  action?: ReactNode;
}

/** Fills a panel that has nothing to show, and says what to do next. */
export function Empty({ title, children, code, action }: Props) {
  return (
    <div className="empty">
      {title && <h2>{title}</h2>}
      <p>{children}</p>
      {code && <pre className="mono">{code}</pre>}
      {action}
    </div>
  );
}
