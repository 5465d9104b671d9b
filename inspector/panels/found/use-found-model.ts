import { selectSystem } from '../../state/actions/selection.js';
import { useGame } from '../../state/store.js';
import { useFoundSystems } from '../../state/systems/found-systems.js';
import { useView } from '../../state/use-view.js';

/** What was found in the game's source. `report` is undefined until the game has answered. */
export function useFoundModel() {
  const { data, error } = useView('found', {});
  return { report: data, fault: error?.message, world: useGame()?.info.name, systems: useFoundSystems(), selectSystem };
}
