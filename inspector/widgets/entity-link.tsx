import { selectEntity } from '../state/store.js';

export function EntityLink({ id, name }: { id: string; name?: string | undefined }) {
  return (
    <button type="button" className="link clip figure" onClick={() => selectEntity(id)}>
      {name ? `${name} #${id}` : `#${id}`}
    </button>
  );
}
