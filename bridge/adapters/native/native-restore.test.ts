import { isDeepStrictEqual } from 'node:util';
import { ChildOf, loadWorld, saveWorld, signal, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { Frozen, Health, Owns, Position, Score } from '../../../ecs/game.fixture.js';
import { CORE } from '../../../ecs/world/world.js';
import { NativeRecorder } from './native-recorder.js';
import { objectsIn, WORLD_STATE } from './world-state.fixture.js';

const Alarm = signal('Alarm', { level: t.u8() });

/** Despawning this entity retires its slot. */
const LAST_OF_ITS_SLOT = 2 ** 53 - 2 ** 23 + 1;

const isInstance = (value) => ![undefined, Object, Array, Map, Set, WeakSet].includes(value.constructor);

/** The instances of the runtime's classes that a world holds. */
const instancesIn = (world) => objectsIn(world).filter(isInstance);

const fieldsOf = (name, kind) => WORLD_STATE[name]?.[kind]?.split(/\s+/) ?? [];

/** A copy of a field's value for comparing, with a number for each instance and function in it. */
function copyOf(value, ids) {
  if (Object(value) !== value) return value;
  if (ArrayBuffer.isView(value) || Array.isArray(value) || value instanceof Map || value instanceof Set)
    return Array.from(value, (item) => copyOf(item, ids));
  if (!ids.has(value)) ids.set(value, ids.size);
  return `object ${ids.get(value)}`;
}

/** By "Class.field of object N": the values of the fields of one kind. */
function valuesOf(world, kind, ids) {
  const { index } = world[CORE];
  const entries = instancesIn(world).flatMap((instance) =>
    fieldsOf(instance.constructor.name, kind).map((field) => {
      const value = instance[field];
      const inUse = instance === index && ArrayBuffer.isView(value) ? value.subarray(0, index.used) : value;
      const name = `${instance.constructor.name}.${field} of ${copyOf(instance, ids)}`;
      return [name, kind === 'fixed' ? value : copyOf(inUse, ids)];
    }),
  );
  return Object.fromEntries(entries);
}

/** Plays a game that uses every part. Its moments are early, late within a frame, and early again after a rewind. */
function playedGame() {
  const world = new World();
  const { schedule } = world[CORE];
  const entities = [{ id: LAST_OF_ITS_SLOT, components: {} }];
  loadWorld(world, JSON.stringify({ format: 'tickscope-world', version: 1, entities }));
  const [hero, friend, doomed] = world.spawnMany(3, Health, Alarm);
  world.system('hurt', () => world.set(hero, Health, { hp: world.random.int(1, 99) }));
  world.system('wince', () =>
    world
      .query(Health)
      .changed(Health)
      .each(() => {}),
  );
  world.system('slow', () => {}, { every: 3, setup: () => {} });
  world.system('look', () => world.frame > 2 && world.query(Position).changed(Position).count());
  const recorder = new NativeRecorder(world[CORE]);
  const ids = new Map();
  const now = () => ({ file: saveWorld(world), rewound: valuesOf(world, 'rewound', ids) });
  const moment = () => ({
    snapshot: recorder.capture(),
    position: recorder.position(),
    ...now(),
    fixed: valuesOf(world, 'fixed', ids),
  });
  const rewindTo = ({ snapshot, position }) => {
    recorder.restore(snapshot, position);
    return now();
  };

  world.tick(1);
  const early = moment();
  world.spawnMany(3, Position, ChildOf(hero));
  world.add(friend, Frozen, Owns(hero, { count: 2 }));
  world.set(hero, Alarm, { level: 1 });
  world.resource(Score).points = 5;
  for (const entity of [LAST_OF_ITS_SLOT, doomed]) world.despawn(entity);
  for (let i = 0; i < 3; i++) world.tick(2);
  world.despawnLater(friend);
  schedule.stepSystem();
  const late = moment();
  rewindTo(early);
  return { world, rewindTo, early, late, earlyAgain: moment() };
}

test('every field of every part is declared as rewound or not, in world-state.fixture.ts', () => {
  const found = instancesIn(playedGame().world).flatMap((instance) =>
    Object.keys(instance).map((field) => `${instance.constructor.name}.${field}`),
  );
  const declared = Object.entries(WORLD_STATE).flatMap(([name, kinds]) =>
    Object.keys(kinds).flatMap((kind) => fieldsOf(name, kind).map((field) => `${name}.${field}`)),
  );
  expect([...new Set(found)].sort()).toEqual(declared.sort());
});

test('a rewind puts back the cells and every field that is declared as rewound', () => {
  const { rewindTo, early, late, earlyAgain } = playedGame();
  for (const moment of [late, early, late, earlyAgain])
    expect(rewindTo(moment)).toMatchObject({ file: moment.file, rewound: moment.rewound });
});

test('the game changes every field that is declared as rewound, and none that is declared as fixed', () => {
  const { early, late, earlyAgain } = playedGame();
  const changed = (kind, isSame) =>
    [early, earlyAgain].flatMap((moment) =>
      Object.keys(moment[kind])
        .filter((name) => name in late[kind] && !isSame(moment[kind][name], late[kind][name]))
        .map((name) => name.split(' ')[0]),
    );
  const rewound = Object.keys(WORLD_STATE).flatMap((name) =>
    fieldsOf(name, 'rewound').map((field) => `${name}.${field}`),
  );
  expect(new Set(changed('rewound', isDeepStrictEqual))).toEqual(new Set(rewound));
  expect(changed('fixed', Object.is)).toEqual([]);
});
