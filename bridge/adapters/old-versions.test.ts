import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';

// An old version is known by what it lacks. Each of these is the supported version without that.
const { getEntityComponents: _, ...bitecs02 } = bitecs3;
const { getStore: __, ...koota02 } = koota;
const miniplex1World = { entities: [], createEntity() {} };

test.each([
  [
    () => fromBitecs(bitecs02, bitecs3.createWorld()),
    'This bitecs is too old. Tickscope works with bitecs 0.3.34 to 0.4.',
  ],
  [() => fromKoota(koota02, koota.createWorld()), 'This koota is too old. Tickscope works with koota 0.6.'],
  [() => fromMiniplex(miniplex1World), 'This miniplex is too old. Tickscope works with miniplex 2.'],
])('a library that is too old is refused with the versions that work (%#)', (adapt, message) => {
  expect(adapt).toThrow(expect.objectContaining({ code: 'unsupported', message }));
});
