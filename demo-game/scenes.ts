import type { Scene } from './scene.js';

export interface SceneEntry {
  /** What `?scene=` takes. */
  readonly name: string;
  readonly title: string;
  load(): Promise<{ default: Scene }>;
}

/** The picker's scenes, in its order. The page opens on the first. */
export const SCENES: readonly SceneEntry[] = [
  { name: 'traffic', title: 'Traffic', load: () => import('./traffic/scene.js') },
  { name: 'dungeon', title: 'Dungeon', load: () => import('./dungeon/scene.js') },
  { name: 'swarm', title: 'Swarm', load: () => import('./swarm/scene.js') },
];
