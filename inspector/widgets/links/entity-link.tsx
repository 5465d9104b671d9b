import { entityText } from '../../../bridge/protocol/entity-text.js';
import type { Named } from '../../../bridge/protocol/views.js';
import { selectEntity } from '../../state/actions/selection.js';

/** An entity's id. The `~2` of a reused number is in small type, with a tooltip that explains it. */
export function EntityId({ id }: { id: string }) {
  const [number, reuses] = entityText(id).split('~');
  if (reuses === undefined) return number;
  const before = reuses === '1' ? 'One entity' : `${reuses} entities`;
  return (
    <span title={`${before} had the number ${number.slice(1)} before this one.`}>
      {number}
      <small>~{reuses}</small>
    </span>
  );
}

export function EntityLink({ id, name, label }: Named) {
  const called = name || label;
  return (
    <button type="button" className="link clip figure" onClick={() => selectEntity(id)}>
      {called && `${called} `}
      <EntityId id={id} />
    </button>
  );
}
