import { useStore } from './store.js';

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_DELAY_MS = 150;

/** How much of a run's id the address keeps. An entity's id means nothing in another run. */
const RUN_DIGITS = 6;

const paramsNow = () => new URLSearchParams(location.hash.slice(1));

/** Selects the entity that the address names, unless that was in another run. */
function readSelection(): void {
  const params = paramsNow();
  const run = useStore.getState().world?.game.info.id;
  if (run?.startsWith(params.get('run') ?? ''))
    useStore.setState({ entity: params.get('entity') ?? undefined, marked: [] });
}

function read(): void {
  const params = paramsNow();
  const page = params.get('game') ?? '';
  // A page that went to this address by itself need not be loaded again.
  useStore.setState(({ gamePage, movedPage }) => ({
    gamePage: page === movedPage ? gamePage : page,
    query: params.get('query') ?? '',
  }));
  readSelection();
}

function write(): void {
  const { gamePage, movedPage, query, choice, world, entity } = useStore.getState();
  const before = paramsNow();
  // While a world is awaited, the selection that the address came with is kept for it.
  const selection = world
    ? { entity, run: entity && world.game.info.id.slice(0, RUN_DIGITS) }
    : { entity: before.get('entity'), run: before.get('run') };
  const entries = Object.entries({
    game: movedPage ?? gamePage,
    world: choice?.via === 'recording' ? '' : choice?.name,
    query,
    ...selection,
  });
  const hash = new URLSearchParams(entries.filter((entry): entry is [string, string] => Boolean(entry[1]))).toString();
  const isStep = Boolean(selection.entity) && selection.entity !== before.get('entity');
  history[isStep ? 'pushState' : 'replaceState'](
    null,
    '',
    `${location.pathname}${location.search}${hash && `#${hash}`}`,
  );
}

/** Keeps the Game panel's page, the world, the query and the selection in the address. Each selection is a step of the browser's history. */
export function followAddress(): void {
  const name = paramsNow().get('world');
  if (name) useStore.setState({ choice: { name, automatic: false } });
  read();
  addEventListener('hashchange', read);
  let timer: ReturnType<typeof setTimeout> | undefined;
  useStore.subscribe((state, before) => {
    if (state.world && before.choice?.id === undefined) readSelection();
    const hasMoved = state.gamePage !== before.gamePage || state.movedPage !== before.movedPage;
    if (hasMoved || state.choice?.name !== before.choice?.name) write();
    if (state.query === before.query && state.entity === before.entity) return;
    clearTimeout(timer);
    timer = setTimeout(write, WRITE_DELAY_MS);
  });
}
