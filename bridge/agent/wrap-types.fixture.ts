// Checked by the compiler: a wrapped function has the type of the function that was given.
import type { Scope } from './index.js';

export function wrapsKeepTypes(scope: Scope): [string, Promise<number>] {
  const pass = scope.system('pass', <World>(world: World, _dt: number) => world);
  const update = scope.frame(async function (this: { time: number }, dt: number) {
    return this.time + dt;
  });
  // @ts-expect-error
  pass('arena', 'soon');
  // @ts-expect-error
  update(1);
  return [pass('arena', 1), update.call({ time: 0 }, 1)];
}
