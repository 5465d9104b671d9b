import type { Plugin } from 'vite';
import { type AutoOptions, checkAutoOptions } from '../auto/options.js';
import { ServedFiles } from '../auto/transform/swap/served-files.js';
import { describeValue, TickscopeError } from '../from-runtime.js';
import { addressPlugin } from './address-plugin.js';
import { autoPlugin } from './auto-plugin.js';
import { devHubPlugin } from './dev-hub.js';
import { dockPlugin } from './dock-plugin.js';
import { hotPlugin } from './hot-plugin.js';
import { parseHotkey } from './page/hotkey.js';
import { stubsPlugin } from './stubs-plugin.js';
import { swapPlugin } from './swap-plugin.js';
import { versionPlugin } from './version-plugin.js';

export interface TickscopeOptions {
  /** Finds the game's worlds, systems and variables in its source, so that it needs no line of Tickscope. Default false. */
  auto?: boolean | AutoOptions;
  /** The keys that open and close the docked dashboard, or false for none. Default 'Alt+Shift+T'. */
  hotkey?: string | false;
  /** Whether the game's page gets a button that opens it. Default true. */
  button?: boolean;
  /** Lets in other machines that can reach the dev server, as with `vite --host`. Games then need a token. Default false. */
  remote?: boolean;
}

function autoPlugins(options: AutoOptions): Plugin[] {
  const served = new ServedFiles();
  return [autoPlugin(options, served), swapPlugin(served)];
}

/**
 * Hosts the hub and the dashboard in Vite's dev server, replaces systems when their modules change, and leaves the
 * agent out of builds.
 */
export function tickscope(options: TickscopeOptions = {}): Plugin[] {
  const { auto = false, hotkey = 'Alt+Shift+T', button = true, remote = false } = options;
  // A string such as 'false', from the environment, must not open the hub.
  for (const [name, value] of Object.entries({ button, remote })) {
    if (typeof value === 'boolean') continue;
    throw new TickscopeError('bad-argument', `The option ${name} is true or false, not ${describeValue(value)}.`);
  }
  if (hotkey !== false) parseHotkey(hotkey);
  return [
    versionPlugin(),
    ...(auto === false ? [] : autoPlugins(auto === true ? {} : checkAutoOptions(auto, 'The option auto'))),
    addressPlugin(),
    devHubPlugin(remote),
    dockPlugin({ hotkey, button }),
    hotPlugin(),
    stubsPlugin(),
  ];
}

export type { AutoOptions };
export default tickscope;
