import { type KeyboardEvent, useCallback } from 'react';
import { runCommand } from '../../state/actions/commands.js';
import {
  closeGamePage,
  popOutGamePage,
  reloadGamePage,
  setPicking,
  showGamePage,
} from '../../state/actions/game-page.js';
import { selectEntity } from '../../state/actions/selection.js';
import { addSource } from '../../state/connections.js';
import { DEMO_PAGE } from '../../state/site.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { resolvePage, trackPageAddress } from './game-page.js';

const stopPickingOnEscape = ({ key }: KeyboardEvent) => key === 'Escape' && setPicking(false);

/** The page in the Game panel. `url` is undefined if there is none, or if its address cannot be embedded. */
export function useGameModel() {
  const page = useStore((state) => state.gamePage);
  const loads = useStore((state) => state.pageLoads);
  const popup = useStore((state) => state.popup);
  return { page, url: resolvePage(page), loads, popup, showGamePage, showDemos: () => showGamePage(DEMO_PAGE) };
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

/** What the buttons beside the panel's tab do. */
export function useGameActionsModel() {
  const { url, popup } = useGameModel();
  const isPicking = useStore((state) => state.isPicking);
  const whyNoPicking = useWhyUnsupported('pick');
  return {
    isEmbedded: url !== undefined && popup === undefined,
    isPicking,
    whyNoPicking,
    togglePicking: () => setPicking(!isPicking),
    stopPickingOnEscape,
    reloadGamePage,
    popOut: () => url && popOutGamePage(url),
    closeGamePage,
  };
}
