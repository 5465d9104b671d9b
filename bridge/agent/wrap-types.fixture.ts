// Checked by the compiler: a wrapped function has the type of the function that was given, and a
// tick that of its systems.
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

export function tickOfListNeedsMostArguments(scope: Scope): void {
  const move = (_world: { size: number }, _dt: number) => {};
  const draw = (_world: { size: number }) => {};
  const tick = scope.schedule([move, draw, () => {}], { always: [draw, 'move'] });
  tick({ size: 1 }, 1);
  scope.schedule([draw, move] as const)({ size: 1 }, 1);
  scope.schedule([(dt) => dt * 2])(1);
  // @ts-expect-error
  tick({ size: 1 });
  // @ts-expect-error
  tick({ size: 1 }, 'soon');
  // @ts-expect-error
  scope.schedule([move, 'draw']);
}
