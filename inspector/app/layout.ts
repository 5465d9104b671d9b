import type { AddPanelOptions, DockviewApi, SerializedDockview } from 'dockview-react';
import { useSaved } from '../state/saved.js';
import { PANELS, type PanelId, useStore } from '../state/store.js';

/** The share of the window's height that a game's picture gets. */
export const PICTURE_SHARE = 0.36;

function add(api: DockviewApi, id: PanelId, options: Partial<AddPanelOptions> = {}) {
  return api.addPanel({ id, component: id, title: PANELS[id], ...options } as AddPanelOptions);
}

export function layOutAfresh(api: DockviewApi): void {
  api.clear();
  const entities = add(api, 'entities');
  for (const id of ['hierarchy', 'archetypes', 'access', 'changes', 'plots', 'events', 'resources'] as const)
    add(api, id, { inactive: true });
  // An iframe reloads when it leaves the page, so this panel never does.
  const game = add(api, 'game', { renderer: 'always', position: { referencePanel: entities, direction: 'above' } });
  add(api, 'map', { inactive: true, position: { referencePanel: game } });
  const systems = add(api, 'systems', { position: { direction: 'left' }, minimumWidth: 200 });
  add(api, 'breakpoints', { inactive: true, position: { referencePanel: systems } });
  const entity = add(api, 'entity', { position: { direction: 'right' }, minimumWidth: 240 });
  const timeline = add(api, 'timeline', { position: { direction: 'below' }, minimumHeight: 90 });
  timeline.group.header.hidden = true;
  timeline.group.locked = 'no-drop-target';
  timeline.api.setSize({ height: 120 });
  systems.api.setSize({ width: Math.min(252, innerWidth * 0.25) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.3) });
  game.api.setSize({ height: useStore.getState().gamePage ? innerHeight * PICTURE_SHARE : 220 });
  entities.api.setActive();
}

/** Brings a saved layout back, with any panel that it lacks. One that cannot be used gives way to the usual one. */
export function layOut(api: DockviewApi, saved: unknown): void {
  try {
    if (saved === undefined) throw new Error('There is no saved layout.');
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
    isArranging = target instanceof Element && target.closest('.dv-sash, .dv-tab') !== null;
  };
  // The library finishes its own handling first.
  const end = () => isArranging && setTimeout(() => useSaved.setState({ layout: api.toJSON() }));
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, begin, options);
  for (const type of ['pointerup', 'drop', 'keyup']) addEventListener(type, end, options);
  return () => controller.abort();
}
