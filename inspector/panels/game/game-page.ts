import { notePageMoved } from '../../state/actions/game-page.js';
import { useStore } from '../../state/store.js';

/** The URL of a game's page. Undefined unless it is a web page on localhost or on the dashboard's own site. */
export function resolvePage(address: string): URL | undefined {
  const written = /^(localhost|127\.0\.0\.1)\b/.test(address) ? `http://${address}` : address;
  if (!/^(https?:|\.?\/|demo-game\/)/.test(written)) return undefined;
  const url = URL.canParse(written, location.href) ? new URL(written, location.href) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol)) return undefined;
  const isDashboard =
    url.origin === location.origin &&
    url.pathname.replace(/index\.html$/, '') === location.pathname.replace(/index\.html$/, '');
  const isLocal = url.origin === location.origin || url.hostname === 'localhost' || url.hostname === '127.0.0.1';
  return isLocal && !isDashboard ? url : undefined;
}

/**
 * Notes the parameters that an embedded page has given itself, whenever its worlds change, so that a reload keeps them.
 */
export function trackPageAddress(frame: HTMLIFrameElement): () => void {
  return useStore.subscribe(({ worlds, gamePage }, before) => {
    if (worlds === before.worlds) return;
    // A page of another origin has no document to read.
    const [now, given] = [frame.contentDocument?.location, resolvePage(gamePage)];
    if (given?.href !== frame.src || now?.pathname !== given.pathname) return;
    const moved = `${gamePage.replace(/[?#].*/, '')}${now.search}${now.hash}`;
    notePageMoved(now.search === given.search ? undefined : moved);
  });
}
