import type { Game, TickscopeError } from '../../../bridge/client/index.js';
import { useStore } from '../store.js';
import { dismissNotice, showError } from './notices.js';

/**
 * Writes a half-typed value by blurring its editor. Call it before leaving the entity or frame that the value was typed
 * for.
 */
export function commitTyping(): void {
  if (document.activeElement instanceof HTMLInputElement && document.activeElement.matches('.editor'))
    document.activeElement.blur();
}

/** Runs a command on the current world, and tells the user if it fails. */
export function runCommand(run: (game: Game) => Promise<unknown>): void {
  const game = useStore.getState().world?.game;
  if (game === undefined) return;
  commitTyping();
  dismissNotice();
  run(game).catch((error: TickscopeError) => error.code !== 'interrupted' && showError(error));
}
