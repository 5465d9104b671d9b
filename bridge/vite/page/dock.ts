import { devGlobals } from '../../transport/dev-server.js';
import { createDockView } from './dock-view.js';
import { parseHotkey } from './hotkey.js';
import { ViewerWindow } from './viewer-window.js';

export interface DockOptions {
  readonly hotkey: string | false;
  readonly button: boolean;
}

type Place = 'closed' | 'docked' | 'window';

const WINDOW_NAME = 'tickscope-dashboard';
const CLOSED_POLL_MS = 500;

/** Reads what this tab keeps across reloads, after writing `value` if that is given. */
function remembered(key: 'place' | 'width', value?: string): string | null {
  try {
    if (value !== undefined) sessionStorage.setItem(`tickscope-${key}`, value);
    return sessionStorage.getItem(`tickscope-${key}`);
  } catch {
    // Where storage is refused, the dock starts closed each time.
    return null;
  }
}

/** Whether a window shows the dashboard. One at another origin throws when asked. */
function showsDashboard(other: Window | null, path: string): boolean {
  try {
    return other?.location.pathname === path;
  } catch {
    return false;
  }
}

/** Gives the page a button and a hotkey that open the dashboard, and gives `inspect` the way to it. */
export function mountDock({ hotkey, button }: DockOptions): void {
  const path = devGlobals.__TICKSCOPE_PATH__;
  // A game in the dashboard's Game panel has its viewer already.
  if (path === undefined || showsDashboard(parent, path) || showsDashboard(opener, path)) return;
  const address = `${path}?docked`;
  const viewer = new ViewerWindow();
  devGlobals.__TICKSCOPE_DOCK__ = () => viewer.dial();
  const view = createDockView();
  const isHotkey = hotkey === false ? () => false : parseHotkey(hotkey);
  let frame: HTMLIFrameElement | undefined;
  let popup: Window | undefined;
  let poll: ReturnType<typeof setInterval> | undefined;

  // A closed dashboard is removed and not hidden, so that the game does no work for it.
  const moveTo = (place: Place, opened?: Window) => {
    frame?.remove();
    if (popup !== opened) popup?.close();
    clearInterval(poll);
    popup = opened;
    poll = opened && setInterval(() => opened.closed && moveTo('closed'), CLOSED_POLL_MS);
    frame = place === 'docked' ? createFrame() : undefined;
    view.panel.hidden = place !== 'docked';
    view.open.hidden = place === 'docked' || !button;
    view.note.textContent = hotkey ? `${hotkey} opens and closes this` : '';
    remembered('place', place);
    viewer.set(frame?.contentWindow ?? popup);
  };
  const onKey = (event: KeyboardEvent) => {
    if (event.repeat || !isHotkey(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    moveTo(frame ? 'closed' : 'docked');
    focus();
  };
  const createFrame = () => {
    const made = Object.assign(document.createElement('iframe'), { title: 'Tickscope dashboard', src: address });
    made.onload = () => made.contentWindow?.addEventListener('keydown', onKey, true);
    return view.panel.appendChild(made);
  };
  const setWidth = (width: string | null) => view.panel.style.setProperty('--width', width);

  addEventListener('keydown', onKey, true);
  view.open.title = hotkey ? `Tickscope (${hotkey})` : 'Tickscope';
  view.open.onclick = () => moveTo('docked');
  view.close.onclick = () => moveTo('closed');
  view.popOut.onclick = () => {
    const opened = open(address, WINDOW_NAME, 'popup,width=1280,height=800');
    if (opened) moveTo('window', opened);
    else view.note.textContent = 'The browser blocked the window. Allow pop-ups for this page.';
  };
  view.edge.onpointerdown = ({ pointerId }) => view.edge.setPointerCapture(pointerId);
  view.edge.onpointermove = ({ pointerId, clientX }) => {
    if (!view.edge.hasPointerCapture(pointerId)) return;
    const width = `${innerWidth - clientX}px`;
    setWidth(width);
    remembered('width', width);
  };
  setWidth(remembered('width'));

  // After a reload, the window is found again by its name. If it has gone, this opens a blank one or is blocked.
  const earlier = remembered('place') === 'window' ? open('', WINDOW_NAME) : null;
  if (earlier && showsDashboard(earlier, path)) moveTo('window', earlier);
  else {
    earlier?.close();
    moveTo(remembered('place') === 'docked' ? 'docked' : 'closed');
  }
}
