import type { TickscopeError } from '../../../bridge/client/index.js';
import { RUN_DEFAULTS, setState, useStore } from '../store.js';
import { choiceOf, chooseWorld, isSceneChange, type WorldEntry } from '../world-choice.js';

/** The runs that were already connected when the current world was chosen, so none of them is that world reloaded. */
let olderRunIds = new Set<string>();

function showWorld(world: WorldEntry | undefined, automatic: boolean): void {
  const { choice, worlds } = useStore.getState();
  const isNewRun = world !== undefined && world.game.info.id !== choice?.id;
  if (isNewRun) olderRunIds = new Set(worlds.map(({ game }) => game.info.id));
  setState({
    world,
    ...(world && { choice: choiceOf(world, automatic) }),
    ...(isNewRun && RUN_DEFAULTS),
    // Another scene has other components, so the query and the sort would name components that it lacks.
    ...(world && isSceneChange(choice, world, worlds) && { query: '', sort: undefined }),
  });
}

/** Replaces the list of connected worlds, and chooses which to show. `fault` says why a source cannot be reached. */
export function updateWorlds(worlds: readonly WorldEntry[], fault: TickscopeError | undefined): void {
  const { choice } = useStore.getState();
  setState({ worlds, fault });
  const arrived = worlds.filter(({ game }) => !olderRunIds.has(game.info.id));
  showWorld(chooseWorld(worlds, arrived, choice), choice?.automatic ?? true);
}

/** Shows the world with this run id, as the user's own choice. */
export function pickWorld(id: string): void {
  const world = useStore.getState().worlds.find(({ game }) => game.info.id === id);
  if (world) showWorld(world, false);
}

/** Has the dashboard wait for the world of this name, and show it once it connects. */
export const waitForWorld = (name: string) => setState({ choice: { name, automatic: false } });

/** Stops showing the current world, and does not wait for it to come back. */
export const forgetWorld = () => setState({ world: undefined, choice: undefined });

/**
 * Clears the selection and everything else that names an entity or a frame, after the world's contents were replaced.
 */
export const resetRunState = () => setState(RUN_DEFAULTS);
