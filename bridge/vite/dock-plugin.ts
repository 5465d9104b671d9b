import type { Plugin } from 'vite';
import { builtFile } from './built-file.js';
import type { DockOptions } from './page/dock.js';

const ADDRESS = '/@tickscope/dock';
const ID = `\0${ADDRESS}`;

/** Adds the script that docks the dashboard to each page, ahead of the game's own so that `inspect` finds it. */
export function dockPlugin(options: DockOptions): Plugin {
  const code = `import { mountDock } from ${JSON.stringify(builtFile('page/dock.js'))};\nmountDock(${JSON.stringify(options)});`;
  return {
    name: 'tickscope:dock',
    apply: 'serve',
    resolveId: (id) => (id === ADDRESS ? ID : undefined),
    load: (id) => (id === ID ? code : undefined),
    transformIndexHtml: {
      // Vite puts its base before the address only if the tag is there first.
      order: 'pre',
      handler: () => [{ tag: 'script', attrs: { type: 'module', src: ADDRESS }, injectTo: 'head-prepend' }],
    },
  };
}
