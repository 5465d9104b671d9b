// What the dev server and a game's page tell each other over Vite's own socket.
import type { Outcome } from '../../../auto/swap/swaps.js';

/** One save of a file that some page or worker runs. */
export interface Save {
  readonly number: number;
  /** Relative to the project. */
  readonly file: string;
  /** Goes on with the version that a game has, a dash, and then "plan" or the number of a patch. */
  readonly address: string;
  /** Whether Vite has another way than a reload, such as React's fast refresh. */
  readonly isAccepted: boolean;
}

export interface ToPage {
  'tickscope:saved': Save;
  /** Vite is about to deal with a changed file itself. */
  'tickscope:changed': { readonly file: string; readonly cause: string | undefined };
}

export interface ToServer {
  /** The files that a page and its workers run. */
  'tickscope:running': { readonly files: readonly string[] };
  /** `isAsking` says that the page waits for its user before it reloads. */
  'tickscope:outcome': { readonly save: number; readonly outcome: Outcome; readonly isAsking: boolean };
}
