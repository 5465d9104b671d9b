import type { Plugin } from 'vite';

/** How `transport/dev-server.ts` asks which server it was loaded from. It cannot use `import.meta`, which some bundles lack. */
const MODULE_URL = 'globalThis.__TICKSCOPE_MODULE_URL__';

/** Where the hub lies under Vite's `base`, which may also be relative or a whole address. */
export const hubPathUnder = (base = '/') =>
  `${new URL(base, 'http://localhost').pathname.replace(/\/$/, '')}/__tickscope`;

/** Tells the agent in each page and worker where the dev server's hub is, also if another server sent the page. */
export function addressPlugin(): Plugin {
  return {
    name: 'tickscope:address',
    apply: 'serve',
    // Other plugins may set `base`.
    enforce: 'post',
    // The dev server makes each definition a global of every page and worker, which bundled dependencies see too.
    config: ({ base }) => ({ define: { __TICKSCOPE_PATH__: JSON.stringify(`${hubPathUnder(base)}/`) } }),
    transform(code, _id, options) {
      if (options?.ssr || !code.includes(MODULE_URL)) return undefined;
      // The length stays the same, so source maps stay true.
      return { code: code.replaceAll(MODULE_URL, 'import.meta.url'.padEnd(MODULE_URL.length)), map: null };
    },
  };
}
