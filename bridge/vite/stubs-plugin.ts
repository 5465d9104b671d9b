import type { Plugin } from 'vite';
import { builtFile } from './built-file.js';

/** Puts stubs in the agent's and the adapters' place in a build. Aliases are used since they reach workers and SSR too. */
export function stubsPlugin(): Plugin {
  const alias = [
    { find: /^tickscope\/agent$/, replacement: builtFile('stubs/agent.js') },
    { find: /^tickscope\/(bitecs|koota|miniplex)$/, replacement: builtFile('stubs/adapters.js') },
  ];
  return { name: 'tickscope:stubs', apply: 'build', config: () => ({ resolve: { alias } }) };
}
