import './empty.css';
import { createElement, Fragment, type ReactNode } from 'react';

interface Props {
  title?: string;
  children: ReactNode;
  action?: ReactNode;
}

/** Shows text between backticks as code, which is how messages from the game mark it. */
function withCode(text: string): ReactNode {
  const pieces = text.split(/`([^`]+)`/).map((piece, i) => (i % 2 === 0 ? piece : createElement('code', null, piece)));
  return createElement(Fragment, null, ...pieces);
}

/** Fills a panel that has nothing to show, and says what to do next. */
export function Empty({ title, children, action }: Props) {
  return (
    <div className="empty">
      {title && <h2>{title}</h2>}
      <p>{typeof children === 'string' ? withCode(children) : children}</p>
      {action}
    </div>
  );
}
