import type { GameFunction, WorldAdapter, Wrapper } from '../adapters/interface/adapter.js';
import { describeValue, didYouMean, TickscopeError } from '../from-runtime.js';
import { whyNoFrames } from '../history/world-over-time.js';

// biome-ignore lint/suspicious/noExplicitAny: it stands for any function, whose own type is kept.
export type AnyFunction = (this: any, ...args: any[]) => unknown;

export interface WrapOptions {
  /** Also runs while the world is paused, as drawing and the camera should. Default false. */
  always?: boolean;
}

/** How a scope's world is inspected. */
export interface Attached {
  /** The scope's own adapter. */
  readonly adapter: WorldAdapter;
  /** Undefined while the world is not inspected. After `close` and a second `inspect`, it has another adapter. */
  now(): { readonly adapter: WorldAdapter; readonly agent: { announce(): void } } | undefined;
}

function wrapperOf({ wrapper }: WorldAdapter, what: string): Wrapper {
  if (typeof wrapper === 'object') return wrapper;
  throw new TickscopeError('unsupported', `Cannot wrap ${what}: ${wrapper ?? 'this world cannot be given systems.'}`);
}

/** Makes a function that reports to whichever adapter the world has when it is called. */
function followingAdapter<Run extends AnyFunction>(
  attached: Attached,
  run: Run,
  wrap: (to: WorldAdapter) => GameFunction,
): Run {
  let adapter = attached.now()?.adapter ?? attached.adapter;
  const join = () => {
    const lack = whyNoFrames(adapter);
    const joined = wrap(adapter);
    if (lack !== undefined) attached.now()?.agent.announce();
    return joined;
  };
  let inner = join();
  function wrapped(this: unknown, ...args: unknown[]) {
    const now = attached.now();
    if (now && now.adapter !== adapter) {
      adapter = now.adapter;
      try {
        inner = join();
      } catch {
        // The world is now run in another way, and the game's own call must not fail for that.
        inner = run;
      }
    }
    return inner.apply(this, args);
  }
  // Schedulers such as `directed` know a function by its name.
  return Object.defineProperties(wrapped, { name: { value: run.name }, length: { value: run.length } }) as Run;
}

/** Checks what a game passes to `scope.system`, and wraps it. */
export function wrapSystem<Run extends AnyFunction>(
  attached: Attached,
  name: string,
  run: Run,
  options: WrapOptions = {},
): Run {
  const what = typeof name === 'string' ? `the system ${describeValue(name)}` : 'a system';
  const refuse = (cause: string) => new TickscopeError('bad-argument', `Cannot wrap ${what}: ${cause}`);
  const example = "as in scope.system('move', moveShips)";
  if (typeof name !== 'string' || name === '')
    throw refuse(`give a name first, ${example}, not ${describeValue(name)}.`);
  if (typeof run !== 'function') throw refuse(`give a function, ${example}, not ${describeValue(run)}.`);
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw refuse(`its options are an object, such as { always: true }, not ${describeValue(options)}.`);
  for (const key in options)
    if (key !== 'always') throw refuse(`there is no option ${describeValue(key)}.${didYouMean(key, ['always'])}`);
  const { always = false } = options;
  if (typeof always !== 'boolean') throw refuse(`always is true or false, not ${describeValue(always)}.`);
  return followingAdapter(attached, run, (adapter) => wrapperOf(adapter, what).system(name, run, always));
}

/** Checks what a game passes to `scope.frame`, and wraps it. */
export function wrapFrame<Run extends AnyFunction>(attached: Attached, run: Run): Run {
  if (typeof run !== 'function') {
    throw new TickscopeError(
      'bad-argument',
      `Cannot wrap the frame: give a function, as in scope.frame(gameLoop), not ${describeValue(run)}.`,
    );
  }
  return followingAdapter(attached, run, (adapter) => wrapperOf(adapter, 'the frame').frame(run));
}
