import { ChevronDown } from 'lucide-react';
import { pickWorld } from '../../state/actions/worlds.js';
import { useStore } from '../../state/store.js';
import type { WorldEntry } from '../../state/world-choice.js';

/** Worlds that share a name are told apart by the start of their id. */
function labelOf({ game: { info } }: WorldEntry, worlds: readonly WorldEntry[]): string {
  const shared = worlds.filter(({ game }) => game.info.name === info.name).length > 1;
  return shared ? `${info.name} (${info.id.slice(0, 4)})` : info.name;
}

export function WorldPicker() {
  const worlds = useStore((state) => state.worlds);
  const world = useStore((state) => state.world);
  const awaited = useStore((state) => state.choice?.name);
  return (
    <div className="world-picker" data-live={world !== undefined}>
      <select
        className="button"
        aria-label="World"
        title={world && `Connected by ${world.via}`}
        value={world?.game.info.id ?? ''}
        onChange={({ target }) => pickWorld(target.value)}
      >
        {world === undefined && <option value="">{awaited === undefined ? 'No world' : `${awaited} (away)`}</option>}
        {worlds.map((entry) => (
          <option key={entry.game.info.id} value={entry.game.info.id}>
            {labelOf(entry, worlds)}
          </option>
        ))}
      </select>
      <ChevronDown size={13} />
    </div>
  );
}
