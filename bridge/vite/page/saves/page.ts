import type { Outcome } from '../../../auto/swap/swaps.js';
import type { Save, ToPage, ToServer } from './events.js';
import { Reloads } from './reloads.js';
import { Threads } from './threads.js';

interface FromVite extends ToPage {
  'vite:beforeUpdate': unknown;
  'vite:beforeFullReload': { path?: string };
  'vite:ws:disconnect': unknown;
}

/** The part of Vite's `import.meta.hot` that is needed. */
interface Hot {
  on<Event extends keyof FromVite>(event: Event, listener: (payload: FromVite[Event]) => void): void;
  send<Event extends keyof ToServer>(event: Event, payload: ToServer[Event]): void;
}

/** The part of the Navigation API that is needed. Older browsers lack it. */
interface Navigation {
  addEventListener(type: 'navigate', listener: (event: Event & { navigationType: string }) => void): void;
}

/** A reload that comes within this time of a changed file is taken to be for that file. */
const SOON_MS = 5000;

function closeErrorOverlay(): void {
  for (const overlay of document.querySelectorAll<HTMLElement & { close(): void }>('vite-error-overlay'))
    overlay.close();
}

/** Whether Vite would reload this page. For a changed HTML file, it reloads only the pages that show it. */
function isForThisPage(path: string | undefined, base: string): boolean {
  if (!path?.endsWith('.html') || path === '/index.html') return true;
  return decodeURI(location.pathname).replace(/\/$/, '/index.html') === base + path.slice(1);
}

/** Has Vite's own reloads go through `reloads`. */
function takeOverReloads(hot: Hot, base: string, threads: Threads, reloads: Reloads): void {
  let changed: ToPage['tickscope:changed'] | undefined;
  hot.on('tickscope:changed', (latest) => {
    changed = latest;
    setTimeout(() => {
      if (changed === latest) changed = undefined;
    }, SOON_MS);
  });
  hot.on('vite:beforeFullReload', (payload) => {
    if (threads.areNone || !isForThisPage(payload.path, base)) return;
    // Vite 4 and 5 do not wait for a listener, and later versions hold up all messages meanwhile. All skip a reload for another page.
    payload.path = '/@tickscope/no-such-page.html';
    const cause = changed
      ? 'Vite cannot update it in place'
      : 'Vite has asked for one, as it does for a new dependency';
    reloads.request({ file: changed?.file, cause: changed?.cause ?? cause });
  });
  // Vite reloads without a word once its server is back.
  let isDisconnected = false;
  hot.on('vite:ws:disconnect', () => {
    isDisconnected = true;
  });
  (globalThis as { navigation?: Navigation }).navigation?.addEventListener('navigate', (event) => {
    if (!isDisconnected || event.navigationType !== 'reload' || reloads.isReloading || !event.cancelable) return;
    event.preventDefault();
    reloads.request({ file: undefined, cause: 'Vite has restarted, as it does when its config changes' });
  });
}

/** Passes saves on to the game in a page and in its workers, and sees to what cannot be swapped. */
export function followSaves(hot: Hot, base: string): void {
  const settle = ({ number, file, isAccepted }: Save, outcome: Outcome) => {
    const tell = (isAsking: boolean) => hot.send('tickscope:outcome', { save: number, outcome, isAsking });
    if (outcome.is === 'swapped') reloads.swapped(file, number);
    if (outcome.is === 'refused' && !isAccepted) reloads.request({ file, cause: outcome.cause, save: number }, tell);
    else tell(false);
  };
  const threads = new Threads({ filesChanged: (files) => hot.send('tickscope:running', { files }), outcome: settle });
  const reloads = new Reloads(threads);
  hot.on('tickscope:saved', (save) => {
    closeErrorOverlay();
    if (threads.areNone) reloads.request({ file: save.file, cause: 'the game has not started' });
    else threads.send({ type: 'saved', save });
  });
  // Vite takes an overlay before its first update to mean that the page never loaded, and reloads.
  hot.on('vite:beforeUpdate', () => threads.areNone || closeErrorOverlay());
  takeOverReloads(hot, base, threads, reloads);
}
