import { RUNTIME_GLOBAL } from '../facts.js';
import type { LibraryName } from '../libraries/host.js';
import { WATCHED_EXPORTS } from '../libraries/watched-exports.js';

/** What `import * as` gets. The module's own namespace also has, as undefined, the names of other versions. */
export const ALL_EXPORTS = '__tickscope_exports';

/** The module that a transformed game imports in place of a library. `specifier` leads to the library itself. */
export function libraryModule(library: LibraryName, specifier: string, runtime?: string): string {
  const real = JSON.stringify(specifier);
  return [
    runtime ? `import ${JSON.stringify(runtime)};` : '',
    `import * as real from ${real};`,
    `export * from ${real};`,
    `const watched = globalThis.${RUNTIME_GLOBAL}?.libraries.watch(${JSON.stringify(library)}, real) ?? real;`,
    `export const { ${WATCHED_EXPORTS[library].join(', ')} } = watched;`,
    `export { watched as ${ALL_EXPORTS} };`,
    'export default watched.default;',
  ].join('\n');
}
