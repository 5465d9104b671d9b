import type { PanelId } from '../panels.js';
import { setState } from '../store.js';

/** Brings a panel to the front of its group. */
export const revealPanel = (panel: PanelId) => setState({ reveal: { panel } });

export const resetLayout = () => setState(({ layoutResets }) => ({ layoutResets: layoutResets + 1 }));
