import type { SceneEntry } from './scenes.js';

/** Shows one scene at a time in `root`. */
export class SceneSwitcher {
  private readonly root: HTMLElement;
  private readonly scenes: readonly SceneEntry[];
  private current: AbortController | undefined;

  constructor(root: HTMLElement, scenes: readonly SceneEntry[]) {
    this.root = root;
    this.scenes = scenes;
  }

  /** Tears down what is showing, then loads, preloads and sets up `name`. A later call wins. An error is shown in its place. */
  async show(name: string, params: URLSearchParams): Promise<void> {
    const { root } = this;
    this.current?.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    root.replaceChildren();
    try {
      const { default: scene } = await this.find(name).load();
      await scene.preload?.();
      if (signal.aborted) return;
      signal.addEventListener('abort', scene.setUp({ root, params, signal }));
    } catch (error) {
      if (signal.aborted) return;
      this.current.abort();
      const fault = Object.assign(document.createElement('p'), {
        role: 'alert',
        textContent: (error as Error).message,
      });
      root.replaceChildren(fault);
    }
  }

  private find(name: string): SceneEntry {
    const entry = this.scenes.find((scene) => scene.name === name);
    if (entry) return entry;
    throw new Error(`Unknown scene "${name}". The scenes are ${this.scenes.map((scene) => scene.name).join(', ')}.`);
  }
}
