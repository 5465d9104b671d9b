import './entity-panel.css';
import { Check, Copy, Ellipsis, Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { EntityDetails } from '../../../bridge/client/index.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { runCommand } from '../../state/actions/commands.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useGame, useStore, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { HistoryButton, WritesCard } from '../../values/writes-card.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityId } from '../../widgets/links/entity-link.js';
import { Comparison } from './comparison.js';
import { ComponentSection } from './component-section.js';
import { cloneEntity, componentMenu, entityMenu } from './entity-menus.js';
import { Incoming } from './incoming.js';

function Systems({ systems }: { systems: EntityDetails['systems'] }) {
  if (systems.length === 0) return null;
  return (
    <section className="entity-systems" aria-label="Systems that match">
      <h3 className="caption">Systems</h3>
      <ul>
        {systems.map(({ id, name, fails, caveat }) => (
          <li key={id} data-matches={caveat ? 'partly' : fails === null}>
            {fails === null ? <Check size={13} /> : <X size={13} />}
            <button type="button" className="clip" onClick={() => selectSystem(id)}>
              {name}
            </button>
            <span className="muted clip">{fails === null ? caveat : withReadableIds(fails)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The number that the game holds for an entity, where its id does not show that. */
function Handle({ handle }: { handle: number }) {
  const engine = useGame()?.info.engine ?? '';
  const word = engine === 'miniplex' ? 'world.id' : engine.startsWith('bitecs') ? 'eid' : 'handle';
  return (
    <span className="handle muted figure clip" title={`The game holds the number ${handle} for this entity.`}>
      {word} {handle}
    </span>
  );
}

/** Once the entity is gone, its last values stay, read-only. */
function SelectedEntity({ id }: { id: string }) {
  const { data, error } = useView('entity', { id, depth: 0, parts: true });
  const lack = useWhyUnsupported('edit');
  const [asked, setAsked] = useState(false);
  const recorded = useWhyUnsupported('history') === undefined;
  const pinned = useStore((state) => state.compared);
  const gone = error?.code === 'dead-entity';
  if (data === undefined && error === undefined) return null;
  const owner = {
    id,
    links: data?.links ?? [],
    numberLinks: data?.numberLinks,
    parts: data?.parts,
    readOnly: error !== undefined || lack !== undefined,
  };
  return (
    <div className="panel">
      <div className="panel-bar entity-title">
        <h2 className="grow">
          <span className="clip">{data?.name || data?.label || 'Entity'}</span>{' '}
          <span className="muted figure">
            <EntityId id={id} />
          </span>{' '}
          {data?.handle !== undefined && <Handle handle={data.handle} />}
        </h2>
        <div className="toolbar-group">
          <HistoryButton label={entityText(id)} open={asked || gone} toggle={() => setAsked(!asked)} />
          <IconButton label="Clone" icon={Copy} disabled={owner.readOnly} onClick={() => cloneEntity(id)} />
          <IconButton
            label="More for this entity"
            icon={Ellipsis}
            disabled={gone}
            onClick={(event) => entityMenu(id, event)}
          />
        </div>
        <button
          type="button"
          className="button"
          title={lack}
          disabled={owner.readOnly}
          onClick={() => runCommand((game) => game.despawn(id))}
        >
          Despawn
        </button>
      </div>
      {error && (
        <p className="entity-gone" role="status">
          {gone ? error.message.replace(/^.*?: (.)/, (_, letter) => letter.toUpperCase()) : error.message}
          {gone && data && ' These are the last values seen.'}
        </p>
      )}
      {recorded && (asked || gone) && <WritesCard id={id} />}
      {pinned !== undefined && <Comparison id={id} pinned={pinned} />}
      {data?.has.map((name) => (
        <ComponentSection key={name} owner={owner} name={name} value={data.components[name]} />
      ))}
      {data && !owner.readOnly && (
        <button
          type="button"
          className="add-component link"
          onClick={(event) => componentMenu(data.has, (added) => runCommand((game) => game.add(id, added)), event)}
        >
          <Plus size={13} /> Add component
        </button>
      )}
      {data && !error && <Incoming id={id} incoming={data.incoming} />}
      {data && !error && <Systems systems={data.systems} />}
    </div>
  );
}

export function EntityPanel() {
  const id = useStore((state) => state.entity);
  return id === undefined ? (
    <Empty title="No entity selected">Pick a row in the table to see and edit its components.</Empty>
  ) : (
    <SelectedEntity key={id} id={id} />
  );
}
