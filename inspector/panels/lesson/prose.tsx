import { createElement } from 'react';

/** A lesson's paragraph, in which `code` and **bold** are the only markup. Everything else is shown as plain text. */
export function Prose({ text }: { text: string }) {
  const parts = text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((part, i) => {
    if (i % 2 === 0) return part;
    return part.startsWith('`')
      ? createElement('code', null, part.slice(1, -1))
      : createElement('b', null, part.slice(2, -2));
  });
  return createElement('p', { className: 'prose' }, ...parts);
}
