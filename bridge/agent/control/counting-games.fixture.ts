import { component, event, t, World } from 'tickscope';
import { LIBRARIES, nextTurn } from '../../adapters/wrapped/games.fixture.js';
import { attach } from '../attach.fixture.js';

// One small game, made in each of the ways that a world can get its systems. Its one entity has the numbers Count.a,
// Count.b, Count.c and Count.inline.

const Count = component('Count', { a: t.f64(), b: t.f64(), c: t.f64(), inline: t.f64() });
const Rang = event('Rang');

async function onRuntime(systems, options) {
  const world = new World();
  const entity = world.spawn(Count);
  const read = () => ({ ...world.get(entity, Count) });
  const add = (field, by) => world.set(entity, Count, { [field]: read()[field] + by });
  const ring = () => world.emit(Rang);
  for (const { name, run, every, always } of systems)
    world.system(name, () => run({ read, add, ring }), { every, always });
  return { ...(await attach(world, options)), read, add, ring, tick: () => world.tick(1), frame: () => world.frame };
}

const onLibrary = (library, makeLoop) => async (systems, options) => {
  const { adapter: makeAdapter, read, add } = LIBRARIES[library]();
  const adapter = makeAdapter();
  const attached = await attach(adapter, options);
  const bound = systems.map((system) => ({ ...system, run: () => system.run({ read, add }) }));
  return { ...attached, read, add, tick: makeLoop(attached.scope, bound), frame: () => adapter.schedule.frame };
};

const scheduled = (scope, systems) =>
  scope.schedule(Object.fromEntries(systems.map(({ name, run }) => [name, run])), {
    always: systems.filter(({ always }) => always).map(({ name }) => name),
  });

function wrapped(scope, systems) {
  const all = systems.map(({ name, run, always }) => scope.system(name, run, { always }));
  return () => {
    for (const system of all) system();
  };
}

const inFrameFunction = (scope, systems) => scope.frame(wrapped(scope, systems));

function inTurns(scope, systems) {
  const update = wrapped(scope, systems);
  return () => {
    update();
    return nextTurn();
  };
}

/** Each takes a list of `{ name, run, every, always }`, and the options for `inspect`. */
export const GAMES = {
  'the runtime': onRuntime,
  'koota with scope.schedule': onLibrary('koota', scheduled),
  'bitecs 0.3 with scope.schedule': onLibrary('bitecs 0.3', scheduled),
  'miniplex with scope.system and scope.frame': onLibrary('miniplex', inFrameFunction),
  'bitecs 0.4 with scope.system alone': onLibrary('bitecs 0.4', inTurns),
};

export const MORE_GAMES = {
  /** For a test that makes many games, since koota allows only 16 worlds at a time. */
  'miniplex with scope.schedule': onLibrary('miniplex', scheduled),
  /** A loop that can neither be suspended nor rewound. */
  'bitecs 0.3 with scope.system and scope.frame': onLibrary('bitecs 0.3', inFrameFunction),
};

/** The systems a, b and c each add 1 to their number. Then comes `draw`, which also runs while paused. */
export function countingGame(kind, { draw = () => {}, ...options } = {}) {
  const systems = ['a', 'b', 'c'].map((name) => ({ name, run: ({ add }) => add(name, 1) }));
  return (GAMES[kind] ?? MORE_GAMES[kind])([...systems, { name: 'draw', run: draw, always: true }], {
    via: 'port',
    ...options,
  });
}
