import { restorePageAndQuery, restoreSelection } from './actions/address.js';
import { waitForWorld } from './actions/worlds.js';
import { useStore } from './store.js';

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_DELAY_MS = 150;

/** How much of a run's id the address keeps. An entity's id means nothing in another run. */
const RUN_DIGITS = 6;

/** Set while a change of the query or the selection waits to be written. */
let writeTimer: ReturnType<typeof setTimeout> | undefined;

/** Set while the store is being filled from the address, and so holds parts of two steps. */
let isReading = false;

const paramsNow = () => new URLSearchParams(location.hash.slice(1));

/** Selects the entity that the address names, unless that was in another run. */
function readSelection(): void {
  const params = paramsNow();
  const run = useStore.getState().world?.game.info.id;
  if (run?.startsWith(params.get('run') ?? '')) restoreSelection(params.get('entity') ?? undefined);
}

function cancelWrite(): void {
  clearTimeout(writeTimer);
  writeTimer = undefined;
}

/** Takes the address's step. It leads to no write, which could land on the browser's next step and replace it. */
function read(): void {
  cancelWrite();
  const params = paramsNow();
  isReading = true;
  try {
    restorePageAndQuery(params.get('game') ?? '', params.get('query') ?? '');
    readSelection();
  } finally {
    isReading = false;
  }
}

function write(): void {
  cancelWrite();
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
  if (hash === location.hash.slice(1)) return;
  const isStep = Boolean(selection.entity) && selection.entity !== before.get('entity');
  history[isStep ? 'pushState' : 'replaceState'](
    null,
    '',
    `${location.pathname}${location.search}${hash && `#${hash}`}`,
  );
}

/** Goes back or forward through the selections, counting one that has not reached the address yet. */
export function stepThroughSelections(steps: -1 | 1): void {
  if (writeTimer !== undefined) write();
  history.go(steps);
}

/** Keeps the Game panel's page, the world, the query and the selection in the address. Each selection is a step of the browser's history. */
export function followAddress(): void {
  const name = paramsNow().get('world');
  if (name) waitForWorld(name);
  read();
  // `popstate` comes as the address changes. `hashchange` comes later, and a write could get in before it.
  addEventListener('popstate', read);
  useStore.subscribe((state, before) => {
    if (isReading) return;
    if (state.world && before.choice?.id === undefined) readSelection();
    const hasMoved = state.gamePage !== before.gamePage || state.movedPage !== before.movedPage;
    if (hasMoved || state.choice?.name !== before.choice?.name) write();
    if (state.query === before.query && state.entity === before.entity) return;
    cancelWrite();
    writeTimer = setTimeout(write, WRITE_DELAY_MS);
  });
}
