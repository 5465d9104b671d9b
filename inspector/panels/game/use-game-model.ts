import { type KeyboardEvent, useCallback } from 'react';
import { openLessonId } from '../../lessons/lesson-page.js';
import { runCommand } from '../../state/actions/commands.js';
import {
  closeGamePage,
  popOutGamePage,
  reloadGamePage,
  setPicking,
  showGamePage,
  switchGame,
} from '../../state/actions/game-page.js';
import { selectEntity } from '../../state/actions/selection.js';
import { addSource } from '../../state/connections.js';
import { DEMO_PAGE, examplePage } from '../../state/site.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { resolvePage, trackPageAddress } from './game-page.js';

const stopPickingOnEscape = ({ key }: KeyboardEvent) => key === 'Escape' && setPicking(false);

/** The page in the Game panel. `url` is undefined if there is none, or if its address cannot be embedded. */
export function useGameModel() {
  const page = useStore((state) => state.gamePage);
  const loads = useStore((state) => state.pageLoads);
  const popup = useStore((state) => state.popup);
  const example = examplePage();
  return {
    page,
    url: resolvePage(page),
    loads,
    popup,
    showGamePage,
    showDemos: () => showGamePage(DEMO_PAGE),
    showExample: example === undefined ? undefined : () => switchGame(example),
  };
}

export type GameModel = ReturnType<typeof useGameModel>;

/** The embedded page. `connect` is the iframe's ref, and lists the page's worlds in the world picker. */
export function useGameIframeModel(origin: string) {
  const connect = useCallback(
    (frame: HTMLIFrameElement) => {
      const stops = [trackPageAddress(frame), addSource({ window: frame.contentWindow as Window, origin })];
      return () => {
        for (const stop of stops) stop();
      };
    },
    [origin],
  );
  const isPicking = useStore((state) => state.isPicking);
  const canPick = useWhyUnsupported('pick') === undefined;
  const pickAt = (x: number, y: number) =>
    runCommand(async (game) => {
      const id = await game.pick(x, y);
      if (id !== null) selectEntity(id);
    });
  return { connect, isPicking: isPicking && canPick, pickAt, stopPickingOnEscape };
}

/** Where there is an example game: the way to it from the demos, and back. */
function otherGame(page: string): { label: string; show(): void } | undefined {
  const example = examplePage();
  if (example === undefined || openLessonId() !== undefined) return undefined;
  if (page.startsWith(example)) return { label: 'Run the demos', show: () => switchGame(DEMO_PAGE) };
  return page.startsWith(DEMO_PAGE) ? { label: 'Run an example game', show: () => switchGame(example) } : undefined;
}

/** What the buttons beside the panel's tab do. */
export function useGameActionsModel() {
  const { page, url, popup } = useGameModel();
  const isPicking = useStore((state) => state.isPicking);
  const whyNoPicking = useWhyUnsupported('pick');
  return {
    isEmbedded: url !== undefined && popup === undefined,
    otherGame: otherGame(page),
    isPicking,
    whyNoPicking,
    togglePicking: () => setPicking(!isPicking),
    stopPickingOnEscape,
    reloadGamePage,
    popOut: () => url && popOutGamePage(url),
    closeGamePage,
  };
}
