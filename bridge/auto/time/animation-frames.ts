/** A call of `requestAnimationFrame` that has not been answered yet. */
export interface FrameRequest {
  readonly callback: FrameRequestCallback;
  /** The game's loop function that made it, if one did. */
  readonly by: object | undefined;
  /** The id that the caller was given. */
  readonly id: number;
}

/** What the requests need of the loop. */
export interface FrameRunner {
  /** The game's loop function that is running, if one is. */
  readonly asker: object | undefined;
  /** A real animation frame has come for a request. Returns false to have it wait for the next. */
  mayRun(stamp: number): boolean;
  run(request: FrameRequest): void;
}

/**
 * Stands between a page and `requestAnimationFrame`. Each request is still the browser's own, so that callbacks and
 * their promises run in the usual order. It is also kept here, so that a step can answer it without the browser.
 */
export class AnimationFrames {
  /** How many requests have been made. */
  made = 0;
  private readonly waiting = new Map<number, { request: FrameRequest; nativeId: number; serial: number }>();
  private readonly runner: FrameRunner;
  private readonly native: { request: typeof requestAnimationFrame; cancel: typeof cancelAnimationFrame } | undefined;

  constructor(runner: FrameRunner) {
    this.runner = runner;
    if (typeof requestAnimationFrame !== 'function') return;
    const [request, cancel] = [requestAnimationFrame, globalThis.cancelAnimationFrame ?? (() => {})];
    this.native = { request: (callback) => request(callback), cancel: (id) => cancel(id) };
    globalThis.requestAnimationFrame = new Proxy(request, {
      apply: (_, __, [callback]) =>
        typeof callback === 'function' ? this.add(callback, runner.asker) : request(callback),
    });
    globalThis.cancelAnimationFrame = new Proxy(cancel, {
      apply: (_, __, [id]) => (this.waiting.has(id) ? void this.take(id) : cancel(id)),
    });
  }

  get pending(): FrameRequest[] {
    const requests: FrameRequest[] = [];
    for (const { request } of this.waiting.values()) requests.push(request);
    return requests;
  }

  /** Whether one of the first `count` requests is still waiting. */
  waitsFor(count: number): boolean {
    for (const { serial } of this.waiting.values()) if (serial <= count) return true;
    return false;
  }

  /** Makes a request. `id` is that of an earlier one, which the game may still hold and cancel. */
  add(callback: FrameRequestCallback, by: object | undefined, id?: number): number {
    const nativeId = this.native?.request((stamp) => {
      if (this.waiting.get(request.id)?.nativeId !== nativeId) return;
      if (!this.runner.mayRun(stamp)) this.add(callback, by, request.id);
      else if (this.waiting.delete(request.id)) this.runner.run(request);
    }) as number;
    const request = { callback, by, id: id ?? nativeId };
    this.waiting.set(request.id, { request, nativeId, serial: ++this.made });
    return request.id;
  }

  /** Withdraws a request. Returns false if it has been answered or withdrawn already. */
  take(id: number): boolean {
    const nativeId = this.waiting.get(id)?.nativeId;
    if (nativeId !== undefined) this.native?.cancel(nativeId);
    return this.waiting.delete(id);
  }
}
