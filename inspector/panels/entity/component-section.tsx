import { X } from 'lucide-react';
import { useState } from 'react';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { Fields } from '../../values/value-row.js';
import { HistoryButton, WritesCard } from '../../values/writes-card.js';
import { ChipLink } from '../../widgets/chip.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { Section } from '../../widgets/section.js';
import type { EntityModel } from './use-entity-model.js';

/** A relation with more pairs than this lists only these. */
const MAX_PAIRS = 100;

interface Props {
  model: EntityModel;
  name: string;
  value: unknown;
}

function Remove({ model, name, target }: Omit<Props, 'value'> & { target?: string }) {
  if (model.owner.readOnly) return null;
  const label = target === undefined ? `Remove ${name}` : `Remove ${name} ${entityText(target)}`;
  return <IconButton label={label} icon={X} onClick={() => model.removeComponent(name, target)} />;
}

export function ComponentSection({ model, name, value }: Props) {
  const { owner } = model;
  const info = model.infoOf(name);
  const [isHistoryOpen, setHistoryOpen] = useState(false);
  const fields = info?.fields ?? [];
  const pairs = info?.kind === 'relation' ? Object.entries(value ?? {}) : undefined;
  const body = pairs ? (
    <>
      {pairs.slice(0, MAX_PAIRS).map(([target, values]) => (
        <div key={target}>
          <div className="value-row pair">
            <span className="value-name">target</span>
            <EntityLink {...owner.links.find(({ id }) => id === target)} id={target} />
            <Remove model={model} name={name} target={target} />
          </div>
          <Fields owner={owner} path={[name, target]} value={values} fields={fields} level={1} />
        </div>
      ))}
      {pairs.length > MAX_PAIRS && <p className="value-row muted">and {pairs.length - MAX_PAIRS} more</p>}
    </>
  ) : (
    info?.kind === 'component' && <Fields owner={owner} path={[name]} value={value} fields={fields} />
  );
  const actions = (
    <>
      <HistoryButton label={name} open={isHistoryOpen} toggle={() => setHistoryOpen(!isHistoryOpen)} />
      <Remove model={model} name={name} />
    </>
  );
  return (
    <Section
      name={name}
      title={<ChipLink name={name} />}
      actions={actions}
      note={isHistoryOpen && <WritesCard id={owner.id} path={[name]} kind={info?.kind} />}
    >
      {body}
    </Section>
  );
}
