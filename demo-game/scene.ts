/** What a scene is given to fill. */
export interface Stage {
  /** Empty, and as large as the page. It is emptied again after the tear-down. */
  readonly root: HTMLElement;
  /** The page's parameters, such as `seed` and `paused`. */
  readonly params: URLSearchParams;
  /** Aborted at the tear-down. Pass it to `addEventListener`. */
  readonly signal: AbortSignal;
}

/** One demo. Its module's default export. */
export interface Scene {
  /** Makes what the scene needs before it can start, such as its art. */
  preload?(): Promise<void> | void;
  /** Creates, inspects and runs the scene's worlds. Returns the tear-down, which stops and closes them. */
  setUp(stage: Stage): () => void;
}
