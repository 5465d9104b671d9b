import { restorePageAndQuery, restoreSelection } from './actions/address.js';
import { waitForWorld } from './actions/worlds.js';
import { useStore } from './store.js';

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_DELAY_MS = 150;

/** How much of a run's id the address keeps. An entity's id means nothing in another run. */
const RUN_ID_LENGTH = 6;

/** Set while a change of the query or the selection waits to be written. */
let writeTimer: ReturnType<typeof setTimeout> | undefined;

/** Set while the store is being filled from the address. Until that is done it mixes two history entries. */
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

/**
 * Fills the store from the address. It schedules no write, which could fire after the browser's next Back or Forward
 * and overwrite that history entry.
 */
function readAddress(): void {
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

function writeAddress(): void {
  cancelWrite();
  const { gamePage, movedPage, query, choice, world, entity } = useStore.getState();
  const before = paramsNow();
  // Until the world connects, the selection that the address came with is kept.
  const selection = world
    ? { entity, run: entity && world.game.info.id.slice(0, RUN_ID_LENGTH) }
    : { entity: before.get('entity'), run: before.get('run') };
  const entries = Object.entries({
    game: movedPage ?? gamePage,
    world: choice?.via === 'recording' ? '' : choice?.name,
    query,
    ...selection,
  });
  const hash = new URLSearchParams(entries.filter((entry): entry is [string, string] => Boolean(entry[1]))).toString();
  if (hash === location.hash.slice(1)) return;
  const isNewEntry = Boolean(selection.entity) && selection.entity !== before.get('entity');
  history[isNewEntry ? 'pushState' : 'replaceState'](
    null,
    '',
    `${location.pathname}${location.search}${hash && `#${hash}`}`,
  );
}

/** Goes back or forward through the selections, counting one that has not reached the address yet. */
export function stepThroughSelections(steps: -1 | 1): void {
  if (writeTimer !== undefined) writeAddress();
  history.go(steps);
}

/**
 * Keeps the Game panel's page, the world, the query and the selection in the address. Each selection is an entry in the
 * browser's history.
 */
export function syncWithAddress(): void {
  const name = paramsNow().get('world');
  if (name) waitForWorld(name);
  readAddress();
  // `popstate` comes as the address changes. `hashchange` comes later, and a write could get in before it.
  addEventListener('popstate', readAddress);
  useStore.subscribe((state, before) => {
    if (isReading) return;
    if (state.world && before.choice?.id === undefined) readSelection();
    const hasMoved = state.gamePage !== before.gamePage || state.movedPage !== before.movedPage;
    if (hasMoved || state.choice?.name !== before.choice?.name) writeAddress();
    if (state.query === before.query && state.entity === before.entity) return;
    cancelWrite();
    writeTimer = setTimeout(writeAddress, WRITE_DELAY_MS);
  });
}
