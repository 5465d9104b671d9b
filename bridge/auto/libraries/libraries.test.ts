import { createRequire } from 'node:module';
import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import * as miniplex from 'miniplex';
import * as tickscope from 'tickscope';
import { expect, test } from 'vitest';
import { watching } from './host.fixture.js';
import { WATCHED_EXPORTS } from './watched-exports.js';

const VERSIONS = {
  bitecs: [bitecs, bitecs3],
  'bitecs/legacy': [legacy],
  koota: [koota],
  miniplex: [miniplex],
  tickscope: [tickscope],
};

test.each(Object.entries(VERSIONS))(
  '%s keeps all its exports, and exactly the listed ones are wrapped',
  (name, versions) => {
    const { libraries } = watching();
    const wrapped = new Set();
    for (const real of versions) {
      const watched = libraries.watch(name, real);
      expect(Object.keys(watched)).toEqual(Object.keys(real));
      for (const again of [real, { ...real }, watched]) expect(libraries.watch(name, again)).toBe(watched);
      for (const key of Object.keys(real).filter((each) => each !== 'default' && watched[each] !== real[each])) {
        wrapped.add(key);
        expect([watched[key].name, watched[key].length, libraries.owns(watched[key])]).toEqual([
          real[key].name,
          real[key].length,
          true,
        ]);
      }
    }
    expect([...wrapped].sort()).toEqual([...WATCHED_EXPORTS[name]].sort());
  },
);

test('a library that was required is watched too, and a module that is no such library is left alone', () => {
  const { host, libraries } = watching();
  const watched = libraries.watch('bitecs', createRequire(import.meta.url)('bitecs'));
  const world = watched.createWorld();
  expect([watched.__esModule, host.made[0].makeAdapter().world === world]).toEqual([true, true]);
  const other = { version: 1 };
  expect(libraries.watch('koota', other)).toBe(other);
});

test('owns knows a bitecs store and its arrays once it has reached the library, and runs no getter', () => {
  const { libraries } = watching();
  for (const [name, [real]] of Object.entries(VERSIONS)) libraries.watch(name, real);
  const { createWorld, addEntity, query } = libraries.watch('bitecs', bitecs);
  const [world, Position, Health, pool] = [createWorld(), { x: [] }, { hp: [] }, { x: [] }];
  addEntity(world, Position);
  query(world, [Health]);
  expect([Position, Position.x, Health, pool, pool.x, null, 3].map((value) => libraries.owns(value))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
  const read = [];
  const spy = new Proxy(
    {
      get type() {
        return read.push('type');
      },
    },
    { get: (_, key) => read.push(key) },
  );
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect([libraries.owns(spy), libraries.owns(proxy), read]).toEqual([false, false, []]);
});
