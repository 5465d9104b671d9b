// A frame function may be async. One that is not must be handled at once, without a promise.

/** A promise, or undefined for work that is done already. */
export type Work = Promise<void> | undefined;

export const isPromise = (value: unknown): value is Promise<unknown> => value instanceof Promise;

/** Runs `next` once `work` is done: at once, unless that is a promise. */
export const after = (work: unknown, next: () => Work): Work => (isPromise(work) ? work.then(next) : next());

/** Like `try` and `finally`, but for a promise `end` waits until that has settled. */
export function runThen(run: () => unknown, end: () => void): unknown {
  let result: unknown;
  try {
    result = run();
  } finally {
    if (!isPromise(result)) end();
  }
  return isPromise(result) ? result.finally(end) : result;
}

/** Like `try` and `catch`, for a promise too. */
export function despiteErrors(run: () => unknown, failed: (error: unknown) => void): unknown {
  try {
    const result = run();
    return isPromise(result) ? result.catch(failed) : result;
  } catch (error) {
    return failed(error);
  }
}
