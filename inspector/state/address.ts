import { useStore } from './store.js';

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_DELAY_MS = 200;

function read(): void {
  const params = new URLSearchParams(location.hash.slice(1));
  useStore.setState({ gamePage: params.get('game') ?? '', query: params.get('query') ?? '' });
}

function write(): void {
  const { gamePage, query, choice } = useStore.getState();
  const entries = Object.entries({
    game: gamePage,
    world: choice?.automatic === false && choice.via !== 'recording' ? choice.name : '',
    query,
  });
  const hash = new URLSearchParams(entries.filter(([, value]) => value !== '')).toString();
  history.replaceState(null, '', `${location.pathname}${location.search}${hash && `#${hash}`}`);
}

/** Keeps the Game panel's page, the chosen world and the query in the address, so that they outlast a reload. */
export function followAddress(): void {
  const name = new URLSearchParams(location.hash.slice(1)).get('world');
  if (name) useStore.setState({ choice: { name, automatic: false } });
  read();
  addEventListener('hashchange', read);
  let timer: ReturnType<typeof setTimeout> | undefined;
  useStore.subscribe((state, before) => {
    if (
      state.gamePage !== before.gamePage ||
      state.choice?.name !== before.choice?.name ||
      state.choice?.automatic !== before.choice?.automatic
    )
      write();
    if (state.query === before.query) return;
    clearTimeout(timer);
    timer = setTimeout(write, WRITE_DELAY_MS);
  });
}
