import type { AddPanelOptions, DockviewApi, SerializedDockview } from 'dockview-react';
import { openLessonId } from '../../lessons/lesson-page.js';
import { PANELS, type PanelId } from '../../state/panels.js';
import { saveLayout } from '../../state/saved/saved.js';
import { isFound, useStore } from '../../state/store.js';

/** The share of the window's height that the Game panel gets. */
export const GAME_HEIGHT_SHARE = 0.36;

function add(api: DockviewApi, id: PanelId, options: Partial<AddPanelOptions> = {}) {
  return api.addPanel({ id, component: id, title: PANELS[id], ...options } as AddPanelOptions);
}

/** Empties the dock, and adds the tables with the Game panel above them. */
function addCentrePanels(api: DockviewApi) {
  api.clear();
  const entities = add(api, 'entities');
  for (const id of ['hierarchy', 'archetypes', 'access', 'changes', 'plots', 'events', 'resources'] as const)
    add(api, id, { inactive: true });
  // An iframe reloads when it is taken out of the DOM, so this panel stays rendered while it is hidden.
  const game = add(api, 'game', { renderer: 'always', position: { referencePanel: entities, direction: 'above' } });
  add(api, 'map', { inactive: true, position: { referencePanel: game } });
  return { entities, game };
}

function addSystems(api: DockviewApi, position: AddPanelOptions['position']) {
  const systems = add(api, 'systems', { position, minimumWidth: 200 });
  add(api, 'breakpoints', { inactive: true, position: { referencePanel: systems } });
  return systems;
}

function addTimeline(api: DockviewApi, height: number): void {
  const timeline = add(api, 'timeline', { position: { direction: 'below' }, minimumHeight: 90 });
  timeline.group.header.hidden = true;
  timeline.group.locked = 'no-drop-target';
  timeline.api.setSize({ height });
}

/** The lesson has its own column, so that it hides neither the game nor a panel that it mentions. */
function applyLessonLayout(api: DockviewApi): void {
  const { entities, game } = addCentrePanels(api);
  const systems = addSystems(api, { referencePanel: game, direction: 'right' });
  const entity = add(api, 'entity', { position: { direction: 'right' }, minimumWidth: 240 });
  addTimeline(api, 90);
  const lesson = add(api, 'lesson', { position: { direction: 'left' }, minimumWidth: 280 });
  lesson.api.setSize({ width: Math.min(440, innerWidth * 0.31) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.215) });
  systems.api.setSize({ width: 210 });
  game.api.setSize({ height: innerHeight * GAME_HEIGHT_SHARE });
  entities.api.setActive();
}

/**
 * Only a world that was found in a game's source has the Found panel. While there is no world, as during a reload, the
 * panel stays as it is.
 */
export function fitFoundPanel(api: DockviewApi): void {
  const game = useStore.getState().world?.game;
  const panel = api.getPanel('found');
  if (isFound(game) && !panel) add(api, 'found', { inactive: true, position: { referencePanel: 'entities' } });
  else if (game && !isFound(game) && panel) api.removePanel(panel);
}

/** Applies the default layout, or the one for lessons while a lesson is open. */
export function applyDefaultLayout(api: DockviewApi): void {
  if (openLessonId() !== undefined) {
    applyLessonLayout(api);
    return;
  }
  const { entities, game } = addCentrePanels(api);
  add(api, 'lesson', { inactive: true, position: { referencePanel: game } });
  const systems = addSystems(api, { direction: 'left' });
  const entity = add(api, 'entity', { position: { direction: 'right' }, minimumWidth: 240 });
  addTimeline(api, 120);
  systems.api.setSize({ width: Math.min(252, innerWidth * 0.25) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.3) });
  game.api.setSize({ height: useStore.getState().gamePage ? innerHeight * GAME_HEIGHT_SHARE : 220 });
  entities.api.setActive();
  fitFoundPanel(api);
}

/** Restores a saved layout, and adds any panel that it lacks. If it cannot be used, the default layout is applied. */
export function restoreLayout(api: DockviewApi, saved: unknown): void {
  try {
    if (saved === undefined || openLessonId() !== undefined) throw new Error('No saved layout applies.');
    api.fromJSON(saved as SerializedDockview);
    const missing = (Object.keys(PANELS) as PanelId[]).filter((id) => id !== 'found' && api.getPanel(id) === undefined);
    for (const id of missing) add(api, id, { inactive: true, position: { referencePanel: 'entities' } });
    fitFoundPanel(api);
  } catch {
    applyDefaultLayout(api);
  }
}

/**
 * Saves the layout whenever the user drags a panel or a divider, or picks a tab. The default layout is not saved, so
 * that it still adapts to the window's size.
 */
export function rememberLayout(api: DockviewApi): () => void {
  const controller = new AbortController();
  const options = { capture: true, signal: controller.signal };
  let isArranging = false;
  const begin = ({ target }: Event) => {
    // A lesson's layout is temporary, and must not replace the user's own.
    isArranging =
      openLessonId() === undefined && target instanceof Element && target.closest('.dv-sash, .dv-tab') !== null;
  };
  // The timeout lets the docking library finish handling the event first.
  const end = () => isArranging && setTimeout(() => saveLayout(api.toJSON()));
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, begin, options);
  for (const type of ['pointerup', 'drop', 'keyup']) addEventListener(type, end, options);
  return () => controller.abort();
}
