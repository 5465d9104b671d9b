import { create } from 'zustand';
import type { ComponentInfo, Game, Status, Stop } from '../../bridge/client/index.js';
import { componentHue } from '../widgets/hue.js';
import { followNewestFrame } from './actions/history.js';
import { showError } from './actions/notices.js';
import { selectEntity, selectSystem } from './actions/selection.js';
import { readOnly } from './read-only.js';
import { useStore } from './store.js';

/** How long a beat lasts while the game runs. */
const BEAT_MS = 400;

/** What every panel needs of the world on show. */
interface Live {
  status: Status | undefined;
  components: readonly ComponentInfo[];
  /** Goes up with time while the game runs, and with each step while it is paused. Changed values stay marked for a beat. */
  beat: number;
}

const store = create<Live>(() => ({ status: undefined, components: [], beat: 0 }));

export const useLive = readOnly(store);

/** Selects the entity and the system that the game stopped for. */
function showStop({ entity, systemId }: Stop): void {
  if (systemId !== null) selectSystem(systemId);
  if (entity !== null) selectEntity(entity);
}

/** Has a game that can do so outline an entity. One that has just gone cannot be told, which is no fault. */
function outline(game: Game, entity: string | undefined): void {
  if (game.info.capabilities.highlight === true)
    game.highlight(entity ?? null).catch((error) => error.code === 'game-error' && showError(error));
}

/** Keeps `useLive` filled from whichever world is on show, and empty when none is. */
export function followWorld(): void {
  let stops: (() => void)[] = [];
  let beatStart = 0;
  const takeStatus = (status: Status) => {
    const { status: before, beat } = useLive.getState();
    const placeOf = ({ frame, next, past }: Status) => `${frame} ${next} ${past?.moments}`;
    const stepped = before?.paused && placeOf(status) !== placeOf(before);
    if (before?.paused && !status.paused) followNewestFrame();
    if (status.stop && status.stop.serial !== before?.stop?.serial) showStop(status.stop);
    const due = !status.paused && performance.now() - beatStart > BEAT_MS;
    if (due) beatStart = performance.now();
    store.setState({ status, beat: beat + (stepped ? 2 : due ? 1 : 0) });
  };
  const takeComponents = (components: ComponentInfo[]) => {
    // Colours are dealt in the world's own order, so that a component has the same one after a reload.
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
          world.game.subscribe('components', { parts: true }, takeComponents, showError),
          world.game.subscribe('status', {}, takeStatus, showError),
        ]
      : [];
  });
}
