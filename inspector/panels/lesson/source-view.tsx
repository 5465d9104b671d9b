import { createElement, useState } from 'react';
import { regionsOf } from '../../lessons/regions.js';

const TOKEN =
  /(\/\/.*|\/\*[\s\S]*?\*\/|'[^'\n]*'|\b(?:const|let|if|else|for|of|return|function|import|export|default|from)\b|\b\d[\w.]*)/;

const kindOf = (token: string) => (token.startsWith('/') ? 'comment' : /^['\d]/.test(token) ? 'literal' : 'keyword');

function Code({ text }: { text: string }) {
  const parts = text
    .split(TOKEN)
    .map((part, i) => (i % 2 ? createElement('span', { className: kindOf(part) }, part) : part));
  return createElement('code', null, ...parts);
}

/** Some regions of a lesson's `world.ts`, or all of it when there are none or the learner asks. */
export function SourceView({ source, regions }: { source: string; regions: readonly string[] }) {
  const [wantsWholeFile, setWantsWholeFile] = useState(false);
  const isWhole = wantsWholeFile || regions.length === 0;
  const all = regionsOf(source);
  const text = isWhole ? source : regions.map((name) => all.get(name)).join('\n\n');
  return (
    <section className="lesson-source" aria-label="Source">
      <header>
        <h3 className="caption grow">The code that is running</h3>
        {regions.length > 0 && (
          <label className="check">
            <input
              type="checkbox"
              checked={wantsWholeFile}
              onChange={({ target }) => setWantsWholeFile(target.checked)}
            />{' '}
            Whole file
          </label>
        )}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls has to be reachable by keyboard. */}
      <pre key={text} tabIndex={0}>
        <Code text={text} />
      </pre>
    </section>
  );
}
