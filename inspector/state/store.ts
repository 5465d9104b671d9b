import { create } from 'zustand';
import type { Game, TickscopeError } from '../../bridge/client/index.js';
import type { PathKey } from '../../bridge/protocol/views.js';
import type { PanelId } from './panels.js';
import { readOnly } from './read-only.js';
import type { Choice, WorldEntry } from './world-choice.js';

export interface Sort {
  /** Undefined sorts by id. */
  readonly field: string[] | undefined;
  readonly descending: boolean;
}

/** A numeric field on the Plots panel. */
export interface Pin {
  readonly id: string | null;
  readonly path: PathKey[];
  readonly label: string;
}

/**
 * What the Changes panel compares: the last step, the frame, one system's part in it, or the span between two frames.
 */
export type Span =
  | { kind: 'step' | 'frame' }
  | { kind: 'system'; id: string; name: string }
  | { kind: 'span'; from: number; to: number };

/** What the user has chosen, and what there is to choose from. Nothing here is a copy of a world's contents. */
interface State {
  worlds: readonly WorldEntry[];
  /** The world to show, which may be disconnected at the moment. */
  choice: Choice | undefined;
  world: WorldEntry | undefined;
  /** Why the hub, or a game, cannot be reached. */
  fault: TickscopeError | undefined;
  /** The address of the page in the Game panel. */
  gamePage: string;
  /** Its address now, if the page has changed that since it was loaded, as a change of scene does. */
  movedPage: string | undefined;
  /** Goes up to load the page again. */
  pageLoads: number;
  /** The page's own window, while it has one. */
  popup: Window | undefined;
  /** Whether a click in the game selects an entity. */
  isPicking: boolean;
  query: string;
  sort: Sort | undefined;
  entity: string | undefined;
  /** The entities that are marked for a bulk edit, or all matches of the query. */
  marked: readonly string[] | 'all';
  /** The entity that the selected one is compared with. */
  compared: string | undefined;
  system: string | undefined;
  /** The queries that the Events panel monitors. */
  monitors: readonly string[];
  /** The Hierarchy panel's relation, and the entities whose children are listed. */
  tree: { relation?: string; open: readonly string[] };
  /** Goes up to reset the layout. */
  layoutResets: number;
  pins: readonly Pin[];
  span: Span;
  /** The frames on the timeline and in the plots: `frames` of them up to `to`, or up to the newest. */
  timelineRange: { frames: number; to: number | undefined };
  /** A request to bring a panel to the front. A new object each time, so that asking twice works. */
  reveal: { panel: PanelId } | undefined;
  /** The message at the foot of the page: an error that belongs to no input, or a confirmation. */
  notice: { text: string; isFault: boolean } | undefined;
}

/** The values that are reset for each run of a game, because ids and frames mean nothing in another run. */
export const RUN_DEFAULTS = {
  entity: undefined,
  system: undefined,
  notice: undefined,
  marked: [],
  compared: undefined,
  monitors: [],
  tree: { open: [] },
  pins: [],
  span: { kind: 'frame' },
  timelineRange: { frames: 600, to: undefined },
} satisfies Partial<State>;

const store = create<State>(() => ({
  worlds: [],
  choice: undefined,
  world: undefined,
  fault: undefined,
  gamePage: '',
  movedPage: undefined,
  pageLoads: 0,
  popup: undefined,
  isPicking: false,
  layoutResets: 0,
  query: '',
  sort: undefined,
  ...RUN_DEFAULTS,
  reveal: undefined,
}));

export const useStore = readOnly(store);

/** Only `state/actions/` may import this, which Biome enforces. Everything else calls an action from there. */
export const { setState } = store;

/** The current world. */
export const useGame = (): Game | undefined => useStore((state) => state.world?.game);

/** Whether a world's systems and variables are found in the game's source, as under `auto`. */
export const isFound = (game: Game | undefined): boolean => game?.info.capabilities.found === true;

/** Why the current world cannot do something, or undefined if it can. */
export function useWhyUnsupported(
  capability: 'edit' | 'schedule' | 'history' | 'seek' | 'files' | 'pick',
): string | undefined {
  const has = useStore((state) => state.world?.game.info.capabilities[capability] ?? 'No world is connected.');
  return has === true ? undefined : has;
}

// A bulk edit must never reach the matches of another query, nor rows that are no longer shown.
useStore.subscribe(
  ({ query, marked }, before) =>
    query !== before.query && (marked === 'all' || marked.length > 0) && setState({ marked: [] }),
);

useStore.subscribe(({ gamePage }, before) => gamePage !== before.gamePage && setState({ movedPage: undefined }));
