import './found-panel.css';
import type { ReactNode } from 'react';
import { describeLoop, describePart, describeVariable } from '../../../bridge/client/found-text.js';
import type { FoundReport, Site } from '../../../bridge/client/index.js';
import { siteText } from '../../../bridge/protocol/system-names.js';
import { countOf } from '../../values/format.js';
import { CodeBlock } from '../../widgets/code-block.js';
import { Empty } from '../../widgets/empty.js';
import { useFoundModel } from './use-found-model.js';

interface Finding {
  readonly name: ReactNode;
  readonly site?: Site | undefined;
  readonly note?: string;
  readonly isLeftOut?: boolean;
}

function Findings({ title, none, rows }: { title: string; none?: string; rows: readonly Finding[] }) {
  return (
    <section aria-label={title}>
      <h2 className="caption">{title}</h2>
      {rows.length === 0 && <p className="muted">{none}</p>}
      <ul>
        {rows.map(({ name, site, note, isLeftOut }, i) => (
          <li key={i} className="finding">
            <span>{name}</span> <span className="mono muted">{site && siteText(site)}</span>{' '}
            <span className={isLeftOut ? 'left-out' : 'muted'}>{note}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Missing({ missing }: Pick<FoundReport, 'missing'>) {
  if (missing.length === 0) return null;
  return (
    <section aria-label="Missing">
      <h2 className="caption">Missing</h2>
      <ul>
        {missing.map(({ text, site, code }) => (
          <li key={`${site && siteText(site)} ${text}`} className="missing">
            <p>
              {text} {site && <span className="mono muted">{siteText(site)}</span>}
            </p>
            {code && <CodeBlock code={code} />}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** What Tickscope has found in the source of a game that is attached without changes, and what it has not. */
export function FoundPanel() {
  const { report, fault, world, systems, selectSystem } = useFoundModel();
  if (!report) return fault === undefined ? null : <Empty>{fault}</Empty>;
  const { site, files, loop, functions, variables, missing } = report;
  const systemRows = systems.map(({ id, name, site }) => ({
    site,
    name: (
      <button type="button" className="link" onClick={() => selectSystem(id)}>
        {name}
      </button>
    ),
  }));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else that takes the focus.
    <div className="panel found" tabIndex={0}>
      <Missing missing={missing} />
      <Findings
        title="World and loop"
        rows={[
          {
            name: world,
            site,
            note: `${countOf(files, 'file')} read${missing.length === 0 ? ', and nothing known to be missing' : ''}`,
          },
          { name: 'Its loop', note: describeLoop(loop) },
        ]}
      />
      <Findings title="Systems" none="None has run yet." rows={systemRows} />
      <Findings
        title="Other functions"
        none="None was taken for a dispatcher or a helper."
        rows={functions.map(({ name, site, part }) => ({ name, site, note: describePart(part) }))}
      />
      <Findings
        title="Variables"
        none="No system has used a variable outside the world yet."
        rows={variables.map((each) => ({
          ...each,
          note: describeVariable(each),
          isLeftOut: each.state === 'left out',
        }))}
      />
    </div>
  );
}
