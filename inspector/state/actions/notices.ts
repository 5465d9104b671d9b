import { setState, useStore } from '../store.js';

const CONFIRMATION_MS = 4000;

/** Shows an error's message until the user dismisses it or gives the next command. */
export const showError = (error: unknown) => setState({ notice: { text: (error as Error).message, isFault: true } });

/** Shows a message until the user dismisses it or gives the next command. */
export const showMessage = (text: string) => setState({ notice: { text, isFault: false } });

/** Shows a message for a few seconds, usually to say that something was done. */
export function showBriefly(text: string): void {
  showMessage(text);
  const { notice } = useStore.getState();
  setTimeout(() => useStore.getState().notice === notice && dismissNotice(), CONFIRMATION_MS);
}

export const dismissNotice = () => setState({ notice: undefined });
