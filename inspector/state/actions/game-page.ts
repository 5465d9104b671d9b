import { addSource } from '../connections.js';
import { setState } from '../store.js';
import { showError } from './notices.js';

/** Loads a page in the Game panel. */
export const showGamePage = (gamePage: string) => setState({ gamePage });

/** Loads another game, and shows its world once that is there, whichever world the user had picked. */
export const switchGame = (gamePage: string) =>
  setState({ gamePage, world: undefined, choice: undefined, query: '', sort: undefined });

export const closeGamePage = () => showGamePage('');

/** Loads the page again, at the address that it has now. */
export const reloadGamePage = () =>
  setState(({ gamePage, movedPage, pageLoads }) => ({ gamePage: movedPage ?? gamePage, pageLoads: pageLoads + 1 }));

/** Notes the address that the page has given itself. Undefined means the one that it was loaded with. */
export const notePageMoved = (movedPage: string | undefined) => setState({ movedPage });

/** Sets whether a click in the game selects an entity. */
export const setPicking = (isPicking: boolean) => setState({ isPicking });

/** Restarts the game in a window of its own. It returns to the Game panel when that window is closed. */
export function popOutGamePage(url: URL): void {
  const popup = open(url, '_blank', 'popup,width=960,height=540');
  if (popup === null) {
    showError(new Error('The browser blocked the window. Allow pop-ups for this page.'));
    return;
  }
  const remove = addSource({ window: popup, origin: url.origin });
  setState({ popup });
  const poll = setInterval(() => {
    if (!popup.closed) return;
    clearInterval(poll);
    remove();
    setState({ popup: undefined });
  }, 300);
}
