import { expect, test } from 'vitest';
import { finish } from '../../history/snapshots/diff.js';
import { Scratch } from './scratch.js';

test('copies keep their kind and stay apart, whether they fit or not, and the memory is used again', () => {
  const scratch = new Scratch();
  finish(scratch.reset(24));
  const sources = [
    Uint8Array.of(1, 2, 3, 4),
    Float64Array.of(5, 6, 7, 8),
    Float32Array.of(9, 8, 7, 6),
    ['a', 'b', 'c'],
  ];
  const copies = sources.map((cells) => scratch.copy(cells, 2));
  for (const cells of sources) cells.reverse();
  expect(copies).toEqual([Uint8Array.of(1, 2), Float64Array.of(5, 6), Float32Array.of(9, 8), ['a', 'b']]);
  expect(copies[1].buffer).toBe(copies[0].buffer);
  expect(copies[2].buffer).not.toBe(copies[0].buffer);
  finish(scratch.reset(16));
  expect(scratch.take(Float64Array, 2).buffer).toBe(copies[0].buffer);
});

test('released memory goes to one later scratch, and to no second', () => {
  const [first, second, third] = [new Scratch(), new Scratch(), new Scratch()];
  const bufferOf = (scratch) => {
    finish(scratch.reset(4000));
    return scratch.take(Uint8Array, 8).buffer;
  };
  const buffer = bufferOf(first);
  first.release();
  expect(bufferOf(second)).toBe(buffer);
  expect(bufferOf(third)).not.toBe(buffer);
  expect(bufferOf(first)).not.toBe(buffer);
});
