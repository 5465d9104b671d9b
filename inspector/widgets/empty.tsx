import './empty.css';
import type { ReactNode } from 'react';

interface Props {
  title?: string;
  children: ReactNode;
  code?: string;
  action?: ReactNode;
}

/** An agent's reason puts the line to add between backticks. */
function withCode(text: string): ReactNode {
  const [, before, code, after] = /^(.*?)`(.+?)`(.*)$/s.exec(text) ?? [];
  return code === undefined ? (
    text
  ) : (
    <>
      {before}
      <code>{code}</code>
      {after}
    </>
  );
}

/** Fills a panel that has nothing to show, and says what to do next. */
export function Empty({ title, children, code, action }: Props) {
  return (
    <div className="empty">
      {title && <h2>{title}</h2>}
      <p>{typeof children === 'string' ? withCode(children) : children}</p>
      {code && <pre className="mono">{code}</pre>}
      {action}
    </div>
  );
}
