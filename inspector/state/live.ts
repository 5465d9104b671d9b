import { create } from 'zustand';
import type { ComponentInfo, Game, Status, Stop } from '../../bridge/client/index.js';
import { componentHue } from '../widgets/hue.js';
import { scrollToNewestFrame } from './actions/history.js';
import { showError } from './actions/notices.js';
import { selectEntity, selectSystem } from './actions/selection.js';
import { readOnly } from './read-only.js';
import { useStore } from './store.js';

/** How often `changeClock` advances while the game runs. */
const CHANGE_CLOCK_MS = 400;

/** What every panel needs of the current world. */
interface Live {
  status: Status | undefined;
  components: readonly ComponentInfo[];
  /**
   * Decides how long a changed value stays highlighted: until this has gone up by 2. It goes up by 1 every
   * `CHANGE_CLOCK_MS` while the game runs, and by 2 with each step while it is paused.
   */
  changeClock: number;
}

const store = create<Live>(() => ({ status: undefined, components: [], changeClock: 0 }));

export const useLive = readOnly(store);

/** Selects the entity and the system that the game stopped for. */
function showStop({ entity, systemId }: Stop): void {
  if (systemId !== null) selectSystem(systemId);
  if (entity !== null) selectEntity(entity);
}

/** Asks the game to outline an entity, if it can. Only an error in its own callback is shown, not a lost connection. */
function outline(game: Game, entity: string | undefined): void {
  if (game.info.capabilities.highlight === true)
    game.highlight(entity ?? null).catch((error) => error.code === 'game-error' && showError(error));
}

/** Keeps `useLive` filled from the current world, and empty when none is. */
export function syncLiveState(): void {
  let stops: (() => void)[] = [];
  let lastAdvance = 0;
  const onStatus = (status: Status) => {
    const { status: before, changeClock } = useLive.getState();
    const positionOf = ({ frame, next, past }: Status) => `${frame} ${next} ${past?.moments}`;
    const stepped = before?.paused && positionOf(status) !== positionOf(before);
    if (before?.paused && !status.paused) scrollToNewestFrame();
    if (status.stop && status.stop.serial !== before?.stop?.serial) showStop(status.stop);
    const isDue = !status.paused && performance.now() - lastAdvance > CHANGE_CLOCK_MS;
    if (isDue) lastAdvance = performance.now();
    store.setState({ status, changeClock: changeClock + (stepped ? 2 : isDue ? 1 : 0) });
  };
  const onComponents = (components: ComponentInfo[]) => {
    // Colours are assigned in the world's own order, so that a component has the same one after a reload.
    for (const { name } of components) if (name !== 'Name' && name !== 'ChildOf') componentHue(name);
    store.setState({ components });
  };
  useStore.subscribe(({ world, entity }, before) => {
    if (before.world && before.world.game !== world?.game) outline(before.world.game, undefined);
    if (world && (entity !== before.entity || (entity && world !== before.world))) outline(world.game, entity);
    if (world?.game === before.world?.game) return;
    for (const stop of stops) stop();
    store.setState({ status: undefined, components: [] });
    stops = world
      ? [
          world.game.subscribe('components', { parts: true }, onComponents, showError),
          world.game.subscribe('status', {}, onStatus, showError),
        ]
      : [];
  });
}
