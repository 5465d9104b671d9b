let copies = 0;
let isAllowed = true;

/**
 * Compiles the source text of a function. Returns undefined if the page's Content Security Policy forbids that, and
 * then never tries again.
 */
export function compileFunction<Made>(source: string): Made | undefined {
  try {
    // The counter makes each text unique, so that the engine does not reuse code that it has cached.
    return isAllowed ? new Function(`/* ${copies++} */ return ${source}`)() : undefined;
  } catch {
    isAllowed = false;
    return undefined;
  }
}

/**
 * Recompiles a hot loop from its source, so that one array or one component has a copy to itself. A JavaScript engine
 * optimises a function for the types that it has seen, and a loop that all components share runs several times slower.
 *
 * `loop` must use nothing from outside itself. The copy is tested with the arguments `idle`, for which it must do
 * nothing. If no working copy can be made, this returns `loop` itself.
 */
export function monomorphicCopy<Args extends unknown[], Result>(
  loop: (...args: Args) => Result,
  ...idle: NoInfer<Args>
): (...args: Args) => Result {
  try {
    const copy = compileFunction<typeof loop>(String(loop));
    copy?.(...idle);
    return copy ?? loop;
  } catch {
    // A bundler or a coverage tool has made the loop refer to something outside itself.
    return loop;
  }
}
