import './entity-panel.css';
import { Check, Copy, Ellipsis, Plus, X } from 'lucide-react';
import type { EntityDetails } from '../../../bridge/client/index.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { HistoryButton, WritesCard } from '../../values/writes-card.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityId } from '../../widgets/links/entity-link.js';
import { SystemName } from '../../widgets/system-name.js';
import { Comparison } from './comparison.js';
import { ComponentSection } from './component-section.js';
import { Incoming } from './incoming.js';
import type { EntityModel } from './use-entity-model.js';
import { useEntityModel, useSelectedEntityId } from './use-entity-model.js';

function Systems({ systems, model: { selectSystem } }: { systems: EntityDetails['systems']; model: EntityModel }) {
  if (systems.length === 0) return null;
  return (
    <section className="entity-systems" aria-label="Systems that match">
      <h3 className="caption">Systems</h3>
      <ul>
        {systems.map(({ id, name, fails, caveat }) => (
          <li key={id} data-matches={caveat ? 'partly' : fails === null}>
            {fails === null ? <Check size={13} /> : <X size={13} />}
            <button type="button" className="clip" onClick={() => selectSystem(id)}>
              <SystemName id={id} name={name} />
            </button>
            <span className="muted clip">{fails === null ? caveat : withReadableIds(fails)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The number that the game holds for an entity, where its id does not show that. */
function Handle({ handle, word }: { handle: number; word: string }) {
  return (
    <span className="handle muted figure clip" title={`The game holds the number ${handle} for this entity.`}>
      {word} {handle}
    </span>
  );
}

/** Once the entity is gone, its last values stay, read-only. */
function SelectedEntity({ id }: { id: string }) {
  const model = useEntityModel(id);
  const { data, fault, gone, owner, pinned, isHistoryOpen } = model;
  if (data === undefined && fault === undefined) return null;
  return (
    <div className="panel">
      <div className="panel-bar entity-title">
        <h2 className="grow">
          <span className="clip">{data?.name || data?.label || 'Entity'}</span>{' '}
          <span className="muted figure">
            <EntityId id={id} />
          </span>{' '}
          {data?.handle !== undefined && <Handle handle={data.handle} word={model.handleWord} />}
        </h2>
        <div className="toolbar-group">
          <HistoryButton label={entityText(id)} open={isHistoryOpen} toggle={model.toggleHistory} />
          <IconButton label="Clone" icon={Copy} disabled={owner.readOnly} onClick={model.clone} />
          <IconButton label="More for this entity" icon={Ellipsis} disabled={gone} onClick={model.openEntityMenu} />
        </div>
        <button
          type="button"
          className="button"
          title={model.whyNoEdits}
          disabled={owner.readOnly}
          onClick={model.despawn}
        >
          Despawn
        </button>
      </div>
      {fault !== undefined && (
        <p className="entity-gone" role="status">
          {fault}
          {gone && data && ' These are the last values seen.'}
        </p>
      )}
      {model.hasHistory && isHistoryOpen && <WritesCard id={id} />}
      {pinned !== undefined && <Comparison id={id} pinned={pinned} />}
      {data?.has.map((name) => (
        <ComponentSection key={name} model={model} name={name} value={data.components[name]} />
      ))}
      {data && !owner.readOnly && (
        <button type="button" className="add-component link" onClick={model.openComponentMenu}>
          <Plus size={13} /> Add component
        </button>
      )}
      {data && fault === undefined && <Incoming incoming={data.incoming} showAll={model.showIncoming} />}
      {data && fault === undefined && <Systems systems={data.systems} model={model} />}
    </div>
  );
}

export function EntityPanel() {
  const id = useSelectedEntityId();
  return id === undefined ? (
    <Empty title="No entity selected">Pick a row in the table to see and edit its components.</Empty>
  ) : (
    <SelectedEntity key={id} id={id} />
  );
}
