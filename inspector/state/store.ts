import { create } from 'zustand';
import type { Game, TickscopeError } from '../../bridge/client/index.js';
import { withReadableIds } from '../../bridge/protocol/query/id-spelling.js';
import type { PathKey } from '../../bridge/protocol/views.js';
import type { PanelId } from './panels.js';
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

/** What the Changes panel compares: the last step, the frame, one system's part in it, or the span between two frames. */
export type Span =
  | { kind: 'step' | 'frame' }
  | { kind: 'system'; id: string; name: string }
  | { kind: 'span'; from: number; to: number };

/** What the user has chosen, and what there is to choose from. Nothing here is a copy of a world's contents. */
interface State {
  worlds: readonly WorldEntry[];
  /** The world to show, which may be away at the moment. */
  choice: Choice | undefined;
  world: WorldEntry | undefined;
  /** Why the hub, or a game, cannot be reached. */
  fault: TickscopeError | undefined;
  /** The address of the page in the Game panel. */
  gamePage: string;
  /** Its address now, if the page has changed that since it was loaded, as a change of scene does. */
  movedPage: string | undefined;
  query: string;
  sort: Sort | undefined;
  entity: string | undefined;
  /** The entities selected together, or all matches of the query. */
  marked: readonly string[] | 'all';
  /** The entity that the selected one is compared with. */
  compared: string | undefined;
  system: string | undefined;
  /** The queries that the Events panel monitors. */
  monitors: readonly string[];
  tree: { relation?: string; open: readonly string[] };
  /** Goes up to reset the layout. */
  layouts: number;
  pins: readonly Pin[];
  span: Span;
  /** The frames on the timeline and in the plots: `frames` of them up to `to`, or up to the newest. */
  window: { frames: number; to: number | undefined };
  /** A request to bring a panel to the front. A new object each time, so that asking twice works. */
  reveal: { panel: PanelId } | undefined;
  /** A failure that has no field to be shown at, or word that something was done. */
  notice: { text: string; isFault: boolean } | undefined;
}

/** Ids and frames mean nothing in another run, so what holds them starts afresh. */
export const FRESH_RUN = {
  entity: undefined,
  system: undefined,
  notice: undefined,
  marked: [],
  compared: undefined,
  monitors: [],
  tree: { open: [] },
  pins: [],
  span: { kind: 'frame' },
  window: { frames: 600, to: undefined },
} satisfies Partial<State>;

export const useStore = create<State>(() => ({
  worlds: [],
  choice: undefined,
  world: undefined,
  fault: undefined,
  gamePage: '',
  movedPage: undefined,
  layouts: 0,
  query: '',
  sort: undefined,
  ...FRESH_RUN,
  reveal: undefined,
}));

/** The world on show. */
export const useGame = (): Game | undefined => useStore((state) => state.world?.game);

/** Why the world on show cannot do something, or undefined if it can. */
export function useWhyUnsupported(
  capability: 'edit' | 'schedule' | 'history' | 'seek' | 'files' | 'pick',
): string | undefined {
  const has = useStore((state) => state.world?.game.info.capabilities[capability] ?? 'No world is connected.');
  return has === true ? undefined : has;
}

/** A half-typed value is committed by its blur. That has to come first, so that it lands on the entity and in the frame it was typed for. */
function commitTyping(): void {
  if (document.activeElement instanceof HTMLInputElement && document.activeElement.matches('.editor'))
    document.activeElement.blur();
}

export function selectEntity(entity: string): void {
  commitTyping();
  useStore.setState({ entity, marked: [], reveal: { panel: 'entity' } });
}

export const selectSystem = (system: string) => useStore.setState({ system, reveal: { panel: 'systems' } });

export const showChanges = (span: Span) => useStore.setState({ span, reveal: { panel: 'changes' } });

export const showQuery = (query: string) =>
  useStore.setState({ query: withReadableIds(query), sort: undefined, reveal: { panel: 'entities' } });

export const addMonitor = (query: string) =>
  useStore.setState(({ monitors }) => ({ monitors: [...new Set([...monitors, query])], reveal: { panel: 'events' } }));

export const notify = (error: unknown) =>
  useStore.setState({ notice: { text: (error as Error).message, isFault: true } });

const INFORM_MS = 4000;

/** Says that something was done, for a moment. */
export function inform(text: string): void {
  const notice = { text, isFault: false };
  useStore.setState({ notice });
  setTimeout(() => useStore.getState().notice === notice && useStore.setState({ notice: undefined }), INFORM_MS);
}

// A bulk edit must never reach the matches of another query, nor rows that are no longer shown.
useStore.subscribe(
  ({ query, marked }, before) =>
    query !== before.query && (marked === 'all' || marked.length > 0) && useStore.setState({ marked: [] }),
);

useStore.subscribe(
  ({ gamePage }, before) => gamePage !== before.gamePage && useStore.setState({ movedPage: undefined }),
);

/** Runs a command on the world on show, and tells the user if it fails. */
export function command(run: (game: Game) => Promise<unknown>): void {
  const game = useStore.getState().world?.game;
  if (game === undefined) return;
  commitTyping();
  useStore.setState({ notice: undefined });
  run(game).catch((error: TickscopeError) => error.code !== 'interrupted' && notify(error));
}
