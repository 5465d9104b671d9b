let copies = 0;
let isAllowed = true;

/** The function that some source text is. Undefined where the page's policy forbids making code, which is asked only once. */
export function compiled<Made>(source: string): Made | undefined {
  try {
    // The number keeps the engine from seeing that it has compiled this text before.
    return isAllowed ? new Function(`/* ${copies++} */ return ${source}`)() : undefined;
  } catch {
    isAllowed = false;
    return undefined;
  }
}

/**
 * A copy of a hot loop for one array or one component alone. An engine tunes a function to the kinds of object that it has
 * met, and a loop that all components share runs several times slower. `loop` must use nothing from outside itself, and
 * do nothing when called with `idle`. Where the page's policy forbids making code, it is `loop` itself.
 */
export function privateCopy<Args extends unknown[], Result>(
  loop: (...args: Args) => Result,
  ...idle: NoInfer<Args>
): (...args: Args) => Result {
  try {
    const copy = compiled<typeof loop>(String(loop));
    copy?.(...idle);
    return copy ?? loop;
  } catch {
    // A bundler has made it use something from outside after all.
    return loop;
  }
}
