import { expect, test } from 'vitest';
import { choiceKeeper } from './choice-keeper.js';

const system = (id, file, choice, line = 1) => ({
  id,
  name: 'init',
  site: { file, line },
  always: choice ?? false,
  alwaysIsChosen: choice !== null,
});

function setUp() {
  const stored = new Map();
  const applied = [];
  const keeperFor = (world) =>
    choiceKeeper(world, {
      recall: (key) => stored.get(JSON.stringify(key)) ?? null,
      remember: (key, choice) => stored.set(JSON.stringify(key), choice),
      apply: (...call) => applied.push(call),
    });
  return { keeperFor, applied };
}

test('a choice is applied once in a later run, when its system is listed, whatever its id and line', () => {
  const { keeperFor, applied } = setUp();
  const first = keeperFor('arena');
  first([system('1', 'a.js', null), system('2', 'b.js', null)]);
  first([system('1', 'a.js', true), system('2', 'b.js', null)]);
  keeperFor('another world')([system('1', 'a.js', null)]);
  const later = keeperFor('arena');
  later([system('1', 'b.js', null)]);
  expect(applied).toEqual([]);
  for (let i = 0; i < 2; i++) later([system('1', 'b.js', null), system('7', 'a.js', null, 40)]);
  expect(applied).toEqual([['7', true]]);
});

test('going back to the guess is remembered too', () => {
  const { keeperFor, applied } = setUp();
  const first = keeperFor('arena');
  for (const choice of [null, false, null]) first([system('1', 'a.js', choice)]);
  keeperFor('arena')([system('1', 'a.js', null)]);
  expect(applied).toEqual([]);
});

test('a choice that the game has already wins over the remembered one', () => {
  const { keeperFor, applied } = setUp();
  for (const choice of [true, false, null]) keeperFor('arena')([system('1', 'a.js', choice)]);
  expect(applied).toEqual([['1', false]]);
});
