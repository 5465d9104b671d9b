/** The page's own colours are unknown, so these are the dashboard's. */
const SHARED_STYLE = `
  :host { all: initial; --surface: #161920; --hover: #272c38; --line: #292e3a; --text: #e2e6ef; --muted: #939bad; }
  @media (prefers-color-scheme: light) {
    :host { --surface: #fff; --hover: #e9ecf2; --line: #d9dde6; --text: #1b2030; --muted: #596275; }
  }
  [hidden] { display: none !important; }
  button { all: unset; cursor: pointer; border-radius: 5px; }
  button:focus-visible { outline: 2px solid #6aa8ff; outline-offset: -2px; }`;

const STYLE = `
  .open, section { position: fixed; z-index: 99998; }
  .open { right: 10px; bottom: 10px; display: flex; opacity: 0.7; border: 1px solid #4a5162; border-radius: 8px; }
  .open:hover, .open:focus-visible { opacity: 1; }
  section {
    inset: 0 0 0 auto; width: clamp(min(740px, 100vw), var(--width, 60vw), 100vw);
    display: flex; flex-direction: column; box-sizing: border-box;
    background: var(--surface); border-left: 1px solid var(--line); box-shadow: 0 0 24px #0006;
  }
  header {
    display: flex; justify-content: end; gap: 2px; padding: 2px 6px; border-bottom: 1px solid var(--line);
    font: 11px/18px system-ui, sans-serif; color: var(--muted);
  }
  header span { margin-right: auto; padding-left: 6px; }
  header button { padding: 0 8px; }
  header button:hover { background: var(--hover); color: var(--text); }
  iframe { flex: 1; min-height: 0; width: 100%; border: 0; }
  .edge { position: absolute; inset: 0 auto 0 -4px; width: 8px; cursor: ew-resize; touch-action: none; }
  .edge:hover { background: #6aa8ff66; }`;

const SVG = 'http://www.w3.org/2000/svg';

type Attributes = Record<string, string>;

function fill<Made extends Element>(made: Made, attributes: Attributes, children: (Node | string)[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Elements are made one by one, since a page that requires Trusted Types refuses `innerHTML`.
export const html = (tag: string, attributes: Attributes, ...children: (Node | string)[]) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag: string, attributes: Attributes, ...children: Node[]) =>
  fill(document.createElementNS(SVG, tag), attributes, children);

const createLogo = () =>
  svg(
    'svg',
    { width: '28', height: '28', viewBox: '0 0 32 32', 'stroke-width': '3', 'stroke-linecap': 'round' },
    svg('rect', { width: '32', height: '32', rx: '7', fill: '#161920' }),
    svg('path', { d: 'M8 19v5m5-10v10m11-7v7', stroke: '#6aa8ff' }),
    svg('path', { d: 'M18.5 8v16', stroke: '#f5b35c' }),
  );

/** Adds an element to the page, and gives its shadow root, where neither it nor the game takes the other's styles. */
export function createShadowHost(tag: string, style: string): ShadowRoot {
  const host = document.createElement(tag);
  const root = host.attachShadow({ mode: 'open' });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(SHARED_STYLE + style);
  root.adoptedStyleSheets = [sheet];
  // A click on it is not one for the game.
  for (const type of ['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'click', 'touchstart', 'touchend'])
    host.addEventListener(type, (event) => event.stopPropagation());
  // It lies outside the body, which a game may overwrite.
  document.documentElement.append(host);
  return root;
}

/** The button and the empty dock. */
export function createDockView() {
  const open = html('button', { class: 'open', 'aria-label': 'Open Tickscope' }, createLogo());
  const edge = html('div', { class: 'edge' });
  const note = html('span', { role: 'status' });
  const popOut = html('button', {}, 'Open in a window');
  const close = html('button', {}, 'Close');
  const panel = html(
    'section',
    { 'aria-label': 'Tickscope', hidden: '' },
    edge,
    html('header', {}, note, popOut, close),
  );
  createShadowHost('tickscope-dock', STYLE).append(open, panel);
  return { open, panel, edge, note, popOut, close };
}
