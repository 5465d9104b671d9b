let copies = 0;
let isAllowed = true;

/**
 * A copy of a hot loop for one array or one component alone. An engine tunes a function to the kinds of object that it has
 * met, and a loop that all components share runs several times slower. `loop` must use nothing from outside itself, and
 * do nothing when called with `idle`. Where the page's policy forbids making code, it is `loop` itself.
 */
export function privateCopy<Args extends unknown[], Result>(
  loop: (...args: Args) => Result,
  ...idle: NoInfer<Args>
): (...args: Args) => Result {
  if (!isAllowed) return loop;
  try {
    // The number keeps the engine from seeing that it has compiled this text before.
    const copy = new Function(`/* ${copies++} */ return ${loop}`)() as typeof loop;
    copy(...idle);
    return copy;
  } catch {
    isAllowed = false;
    return loop;
  }
}
