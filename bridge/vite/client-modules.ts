import type { ViteDevServer } from 'vite';

/** What Vite 4 to 8 all know of a module that was served. */
export interface ServedModule {
  readonly id: string | null;
  readonly url: string;
  readonly isSelfAccepting?: boolean | undefined;
  readonly importers: ReadonlySet<ServedModule>;
  readonly importedModules: ReadonlySet<ServedModule>;
  readonly acceptedHmrDeps: ReadonlySet<ServedModule>;
}

interface ModuleGraph {
  getModuleById(id: string): ServedModule | undefined;
  invalidateModule(module: ServedModule, seen: undefined, timestamp: number, isHmr: boolean): void;
}

/** The modules that a dev server has served to browsers, and the way to reach those browsers. */
export interface ClientModules {
  readonly graph: ModuleGraph;
  reloadPages(): void;
}

export function clientModulesOf(vite: ViteDevServer): ClientModules {
  // Before Vite 6 there are no environments, and the server has one graph for browsers and SSR.
  const client = (vite as Partial<ViteDevServer>).environments?.client;
  return {
    graph: client?.moduleGraph ?? vite.moduleGraph,
    reloadPages: () => (client?.hot ?? vite.ws).send({ type: 'full-reload' }),
  };
}
