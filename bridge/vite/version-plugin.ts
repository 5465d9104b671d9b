import type { Plugin } from 'vite';
import { TickscopeError } from '../from-runtime.js';

/** Refuses a Vite that is too old. The package's peer range takes any version, so that `npm install` never fails. */
export function versionPlugin(): Plugin {
  return {
    name: 'tickscope:version',
    enforce: 'pre',
    buildStart() {
      // An old Vite does not tell plugins its version, but Vite 4 was the first with Rollup 3.
      if (Number.parseInt(this.meta.rollupVersion, 10) >= 3) return;
      throw new TickscopeError(
        'unsupported',
        'The Tickscope plugin needs Vite 4 or later. Update Vite, or remove the plugin and run "npx tickscope" instead.',
      );
    },
  };
}
