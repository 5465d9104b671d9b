import { create } from 'zustand';
import { addSource } from '../../state/connections.js';
import { notify, useStore } from '../../state/store.js';

/** Where a game's page is, or undefined unless that is a web page on this machine or on the dashboard's own site. */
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

/** `loads` goes up to load the page again. `popup` is the page's own window, while it has one. While `picking`, a click selects. */
export const useGamePage = create<{ loads: number; popup: Window | undefined; picking: boolean }>(() => ({
  loads: 0,
  popup: undefined,
  picking: false,
}));

/** Loads the page again, at the address that it has now. */
export function reloadPage(): void {
  useStore.setState(({ gamePage, movedPage }) => ({ gamePage: movedPage ?? gamePage }));
  useGamePage.setState(({ loads }) => ({ loads: loads + 1 }));
}

/** Notes the parameters that an embedded page has given itself, whenever its worlds change, so that a reload keeps them. */
export function followPage(frame: HTMLIFrameElement): () => void {
  return useStore.subscribe(({ worlds, gamePage }, before) => {
    if (worlds === before.worlds) return;
    // A page of another origin has no document to read.
    const [now, given] = [frame.contentDocument?.location, resolvePage(gamePage)];
    if (given?.href !== frame.src || now?.pathname !== given.pathname) return;
    const moved = `${gamePage.replace(/[?#].*/, '')}${now.search}${now.hash}`;
    useStore.setState({ movedPage: now.search === given.search ? undefined : moved });
  });
}

/** Starts the game afresh in a window of its own, until that is closed. */
export function popOut(url: URL): void {
  const popup = open(url, '_blank', 'popup,width=960,height=540');
  if (popup === null) {
    notify(new Error('The browser blocked the window. Allow pop-ups for this page.'));
    return;
  }
  const remove = addSource({ window: popup, origin: url.origin });
  useGamePage.setState({ popup });
  const poll = setInterval(() => {
    if (!popup.closed) return;
    clearInterval(poll);
    remove();
    useGamePage.setState({ popup: undefined });
  }, 300);
}
