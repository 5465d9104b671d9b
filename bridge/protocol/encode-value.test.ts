import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeValue } from './decode-value.js';
import { encodeExactly, encodeValue } from './encode-value.js';
import { RemoteValue } from './remote-value.js';

const travel = (value, depth = 8) => decodeValue(JSON.parse(JSON.stringify(encodeValue(value, depth))));

test.each([NaN, Infinity, -Infinity, -0, 0, 5e-324, undefined, null, -(2n ** 80n), '', '\ud800', true])(
  '%s travels exactly',
  (value) => {
    expect(travel(value)).toBe(value);
  },
);

test('any plain data travels exactly', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    maxDepth: 4,
    key: fc.constantFrom('$', 'v', '__proto__', 'a', ''),
  });
  fc.assert(
    fc.property(anything, (value) => void expect(travel(value, 16)).toEqual(value)),
    { seed: 1, numRuns: 1000 },
  );
});

test('what cannot travel is shown for what it is', () => {
  class Mesh {
    visible = true;
  }
  const loop = { name: 'loop' };
  loop.self = loop;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  let looked = false;
  const value = {
    mesh: new Mesh(),
    run: function update() {},
    mark: Symbol('mark'),
    proxy,
    wide: new Float32Array(1e6),
    text: 'x'.repeat(30_000),
    get lazy() {
      looked = true;
      return 1;
    },
    loop,
  };
  const { loop: loopCopy, ...rest } = travel(value);
  expect(Object.values(rest).map(({ kind, size }) => `${kind} ${size}`)).toEqual([
    'instance 1',
    'function 0',
    'symbol 0',
    'unreadable 0',
    'typed 1000000',
    'string 0',
    'getter 0',
  ]);
  expect([rest.mesh.label, rest.run.label, loopCopy.self.kind, looked]).toEqual([
    'Mesh',
    'function update()',
    'cycle',
    false,
  ]);
  expect(travel({ a: { b: [1] } }, 2)).toEqual({ a: { b: new RemoteValue('array', 'Array(1)', 1) } });
});

test('a value for the game is sent whole or refused', () => {
  expect(() => encodeExactly({ f: () => {} }, 8)).toThrow(/only plain data can be sent/);
  expect(() => encodeExactly(new RemoteValue('array', 'Array(9)', 9), 8)).toThrow(/only a summary/);
  expect(() => decodeValue({ $: 'remote' }, true)).toThrow(/malformed/);
});

test.each([
  { $: 'bigint', v: '1.5' },
  { $: 'number', v: '1' },
  { $: 'map', v: [1] },
  { $: 'typed', type: 'Int8Array', v: ['1'] },
  JSON.parse(`${'['.repeat(99)}${']'.repeat(99)}`),
])('malformed value %# is refused', (wire) => expect(() => decodeValue(wire)).toThrow(/malformed/));
