/** After so many numbers, the game may be waiting for a rare one. */
const CALM_DRAWS = 200;

/**
 * Gives a paused game's drawing its own `Math.random`, until the returned function is called. The game's sequence is
 * then not used up, and since the numbers are middling, nothing that happens by a small chance flickers on screen.
 */
export function useCalmRandom(): () => void {
  const own = Math.random;
  let draws = 0;
  Math.random = () => {
    // A linear congruential generator, with the constants of Numerical Recipes.
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return ++draws > CALM_DRAWS ? state / 2 ** 32 : 0.25 + state / 2 ** 33;
  };
  return () => {
    Math.random = own;
  };
}

let state = 1;
