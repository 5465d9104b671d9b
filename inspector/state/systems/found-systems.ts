import { create } from 'zustand';
import type { Game, SystemInfo } from '../../../bridge/client/index.js';
import type { NamedSystem } from '../../../bridge/protocol/system-names.js';
import { showError } from '../actions/notices.js';
import { readOnly } from '../read-only.js';
import { recallWhilePaused, saveWhilePaused, useSaved } from '../saved/saved.js';
import { isFound, useStore } from '../store.js';
import { choiceKeeper } from './choice-keeper.js';

const store = create<{ byRun: ReadonlyMap<string, readonly NamedSystem[]> }>(() => ({ byRun: new Map() }));

const useNames = readOnly(store);

const NONE: readonly NamedSystem[] = [];

/** The names and sites of the current world's systems, if those were found in the game's source. */
export function useFoundSystems(): readonly NamedSystem[] {
  const run = useStore((state) => state.world?.game.info.id ?? '');
  return useNames(({ byRun }) => byRun.get(run) ?? NONE);
}

/** Times change with every update, and names hardly ever. Only a change of names is passed on. */
function noteNames(run: string, systems: readonly SystemInfo[]): void {
  const { byRun } = store.getState();
  const names = systems.map(({ id, name, site }) => ({ id, name, site }));
  if (JSON.stringify(names) !== JSON.stringify(byRun.get(run)))
    store.setState({ byRun: new Map(byRun).set(run, names) });
}

function follow(game: Game): () => void {
  const { id: run, name, capabilities } = game.info;
  const keepChoices = choiceKeeper(name, {
    recall: recallWhilePaused,
    remember: saveWhilePaused,
    // This fails only if the system or the game has gone, and the choice is applied again when it is back.
    apply: (id, choice) => game.setSystemAlways(id, choice).catch(() => {}),
  });
  const onSystems = (systems: SystemInfo[]) => {
    noteNames(run, systems);
    if (capabilities.schedule === true) keepChoices(systems);
  };
  const unsubscribe = game.subscribe('systems', {}, onSystems, showError);
  return () => {
    unsubscribe();
    store.setState(({ byRun }) => ({ byRun: new Map([...byRun].filter(([other]) => other !== run)) }));
  };
}

/** Follows the systems that were found in the current world, and in any other for which choices are remembered. */
export function syncFoundSystems(): void {
  const followed = new Map<Game, () => void>();
  const sync = () => {
    const { worlds, world } = useStore.getState();
    const { whilePaused = [] } = useSaved.getState();
    const wanted = worlds
      .map(({ game }) => game)
      .filter(
        (game) => isFound(game) && (game === world?.game || whilePaused.some((each) => each.world === game.info.name)),
      );
    for (const [game, stop] of followed) {
      if (wanted.includes(game)) continue;
      followed.delete(game);
      stop();
    }
    for (const game of wanted) if (!followed.has(game)) followed.set(game, follow(game));
  };
  useStore.subscribe(({ worlds, world }, before) => (worlds !== before.worlds || world !== before.world) && sync());
  useSaved.subscribe(({ whilePaused }, before) => whilePaused !== before.whilePaused && sync());
}
