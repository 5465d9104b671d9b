import type { AddPanelOptions, DockviewApi, SerializedDockview } from 'dockview-react';
import { openLessonId } from '../../lessons/lesson-page.js';
import { PANELS, type PanelId } from '../../state/panels.js';
import { saveLayout } from '../../state/saved/saved.js';
import { useStore } from '../../state/store.js';

/** The share of the window's height that a game's picture gets. */
export const PICTURE_SHARE = 0.36;

function add(api: DockviewApi, id: PanelId, options: Partial<AddPanelOptions> = {}) {
  return api.addPanel({ id, component: id, title: PANELS[id], ...options } as AddPanelOptions);
}

/** Empties the dock, and adds the tables with the Game panel above them. */
function layOutMiddle(api: DockviewApi) {
  api.clear();
  const entities = add(api, 'entities');
  for (const id of ['hierarchy', 'archetypes', 'access', 'changes', 'plots', 'events', 'resources'] as const)
    add(api, id, { inactive: true });
  // An iframe reloads when it leaves the page, so this panel never does.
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

/** The lesson has a column to itself, so that it hides neither the picture nor a panel that it speaks of. */
function layOutForLesson(api: DockviewApi): void {
  const { entities, game } = layOutMiddle(api);
  const systems = addSystems(api, { referencePanel: game, direction: 'right' });
  const entity = add(api, 'entity', { position: { direction: 'right' }, minimumWidth: 240 });
  addTimeline(api, 90);
  const lesson = add(api, 'lesson', { position: { direction: 'left' }, minimumWidth: 280 });
  lesson.api.setSize({ width: Math.min(440, innerWidth * 0.31) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.215) });
  systems.api.setSize({ width: 210 });
  game.api.setSize({ height: innerHeight * PICTURE_SHARE });
  entities.api.setActive();
}

/** The usual layout, or the one for lessons while one is open. */
export function layOutAfresh(api: DockviewApi): void {
  if (openLessonId() !== undefined) {
    layOutForLesson(api);
    return;
  }
  const { entities, game } = layOutMiddle(api);
  add(api, 'lesson', { inactive: true, position: { referencePanel: game } });
  const systems = addSystems(api, { direction: 'left' });
  const entity = add(api, 'entity', { position: { direction: 'right' }, minimumWidth: 240 });
  addTimeline(api, 120);
  systems.api.setSize({ width: Math.min(252, innerWidth * 0.25) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.3) });
  game.api.setSize({ height: useStore.getState().gamePage ? innerHeight * PICTURE_SHARE : 220 });
  entities.api.setActive();
}

/** Brings a saved layout back, with any panel that it lacks. One that cannot be used gives way to the usual one. */
export function layOut(api: DockviewApi, saved: unknown): void {
  try {
    if (saved === undefined || openLessonId() !== undefined) throw new Error('No saved layout applies.');
    api.fromJSON(saved as SerializedDockview);
    const lacking = (Object.keys(PANELS) as PanelId[]).filter((id) => api.getPanel(id) === undefined);
    for (const id of lacking) add(api, id, { inactive: true, position: { referencePanel: 'entities' } });
  } catch {
    layOutAfresh(api);
  }
}

/** Saves the layout whenever the user drags a panel, a divider or picks a tab. The usual one is not saved, so that it goes on fitting the window. */
export function rememberLayout(api: DockviewApi): () => void {
  const controller = new AbortController();
  const options = { capture: true, signal: controller.signal };
  let isArranging = false;
  const begin = ({ target }: Event) => {
    // A lesson's layout is on loan, and must not replace the user's own.
    isArranging =
      openLessonId() === undefined && target instanceof Element && target.closest('.dv-sash, .dv-tab') !== null;
  };
  // The library finishes its own handling first.
  const end = () => isArranging && setTimeout(() => saveLayout(api.toJSON()));
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, begin, options);
  for (const type of ['pointerup', 'drop', 'keyup']) addEventListener(type, end, options);
  return () => controller.abort();
}
