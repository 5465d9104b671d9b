// A page and its workers each run a part of the game, and are called threads here. Only the page hears from Vite.
import type { Outcome } from '../../../auto/swap/swaps.js';
import { randomId } from '../../../protocol/random-id.js';
import type { Save } from './events.js';

export type TabMessage =
  // From the page:
  | { readonly type: 'saved'; readonly save: Save }
  | { readonly type: 'report' }
  | { readonly type: 'notice'; readonly text: string | undefined }
  // From each thread:
  | { readonly type: 'state'; readonly thread: string; readonly files: string[]; readonly isPaused: boolean }
  | { readonly type: 'outcome'; readonly save: Save; readonly outcome: Outcome };

const MARK = '#tickscope-tab=';

/** The address at which Vite serves a module worker. */
const MODULE_WORKER = /^(?=.*\bworker_file\b)(?=.*\btype=module\b)[^#]*$/;

/** Undefined in a worker that no page has marked, such as a shared one. */
const tab = globalThis.document ? randomId() : location.hash.split(MARK)[1];

/** Has each module worker that this thread starts learn its tab, from the fragment of its address. */
export function markWorkers(): void {
  if (tab === undefined || globalThis.Worker === undefined) return;
  globalThis.Worker = new Proxy(Worker, {
    construct(target, [address, ...rest], newTarget) {
      const isVites = (typeof address === 'string' || address instanceof URL) && MODULE_WORKER.test(`${address}`);
      return Reflect.construct(target, [isVites ? address + MARK + tab : address, ...rest], newTarget);
    },
  });
}

/** Listens to the others in this tab, and gives the function that sends to them. */
export function openTabChannel(listener: (message: TabMessage) => void): (message: TabMessage) => void {
  if (tab === undefined) return () => {};
  const channel = new BroadcastChannel(MARK + tab);
  channel.onmessage = ({ data }) => listener(data);
  return (message) => channel.postMessage(message);
}
