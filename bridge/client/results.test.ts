import fc from 'fast-check';
import { ChildOf, component, Name, resource, t, tag, World } from 'tickscope';
import * as v from 'valibot';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { fromNative } from '../adapters/native/native-adapter.js';
import { Agent } from '../agent/agent.js';
import { VIEWS } from '../protocol/views.js';
import { memoryTransports } from '../transport/memory.js';
import { Client } from './client.js';
import { decodeResult } from './results.js';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Body = component('Body', { velocity: t.object(), extra: t.object(), rival: t.entity() });
const Far = tag('Far');
const Score = resource('Score', { points: t.i32(), log: t.object() });

const odd = () => ({ numbers: [Number.NaN, -0, 5n], map: new Map([[1, new Set('a')]]), bytes: new Uint8Array(2) });

/** By view, what to ask for so that the answer has something in each of its lists. */
const PARAMS = {
  timeline: {},
  writes: { id: '1', path: 'Position.x' },
  series: { id: '1', path: 'Position.x' },
  firstMatch: { query: 'Position.x > 1' },
  breakpoints: {},
  status: {},
  systems: {},
  components: { parts: true },
  archetypes: {},
  resources: { parts: true },
  rows: { query: 'Position, Body', parts: true },
  entity: { id: '1', parts: true },
  children: { id: '1', path: 'Body.extra' },
  events: {},
  found: {},
  monitor: { query: 'Far' },
  transitions: {},
  tree: { relation: 'ChildOf', open: ['1'] },
  points: { x: 'Position.x', y: 'Position.y', packed: true },
};

/** By view, the longest answer that a real agent sent, as it crossed the wire. */
const answers = {};
let agent;
let client;

beforeAll(async () => {
  const world = new World();
  const body = () => Body({ velocity: { x: 1, y: 2 }, extra: odd(), rival: 2 });
  const hero = world.spawn(Name('Hero'), Position);
  world.spawn(Position({ y: 5 }), ChildOf(hero));
  world.add(hero, body());
  world.resource(Score).log = odd();
  world.system('move', () => {
    world.query(Position).each((_, position) => position.x++);
    world.spawn(Far);
  });

  const [near, far] = memoryTransports();
  const views = new Map();
  far.listen({
    message: (text) => {
      const { type, id, name } = JSON.parse(text);
      if (type === 'subscribe') views.set(id, name);
    },
    closed: () => {},
  });
  near.listen({
    message: (text) => {
      for (const { id, value } of JSON.parse(text).updates ?? []) {
        const name = views.get(id);
        if (value && JSON.stringify(value).length > JSON.stringify(answers[name] ?? 0).length) answers[name] = value;
      }
    },
    closed: () => {},
  });
  const site = { file: 'src/game.js', line: 3 };
  const found = () => ({
    site,
    files: 2,
    loop: 'a timer',
    functions: [{ name: 'gameLoop', site, part: 'dispatcher' }],
    variables: [{ name: 'space', site, state: 'left out', why: 'it cannot be recorded' }],
    missing: [{ text: 'No loop has used this world yet.', site, code: 'scope.frame(gameLoop)' }],
  });
  agent = new Agent({ ...fromNative(world), found }, 'real', { history: { everySystem: true } });
  agent.serve(() => far);
  client = new Client(() => near);
  const game = await client.world();
  await game.breakWhen('Position.x > 100');
  await game.step(3);
  const params = {
    ...PARAMS,
    changes: { group: (await game.changes()).groups.find(({ kind }) => kind === 'values').key },
    queriesOf: { archetype: (await game.archetypes()).find(({ components }) => components.includes('Body')).id },
  };
  for (const name of Object.keys(VIEWS)) game.subscribe(name, params[name], () => {});
  await game.step(2);
  await vi.waitUntil(() => Object.keys(answers).length === Object.keys(VIEWS).length, { timeout: 20_000 });
}, 120_000);

afterAll(() => {
  client.close();
  agent.close();
});

/** Every value inside `holder`, at any depth, as its holder and its key there. */
const placesIn = (holder) =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(typeof value === 'object' && value !== null ? placesIn(value) : []),
  ]);

const TAGS = ['map', 'set', 'date', 'bigint', 'number', 'typed', 'object', 'remote', 'undefined', 'other'];
const text = fc.oneof(fc.string(), fc.base64String(), fc.constantFrom('__proto__', 'constructor', 'A', '=', ...TAGS));
const anyJson = fc.jsonValue({ maxDepth: 2 });

/** A replacement for a value of each type. Half of the mutations keep the type, and most of those fit the schema. */
const replacements = fc.record({
  string: text,
  number: fc.oneof(fc.nat(), fc.nat(9), fc.constantFrom(0, -1, 0.5, 2 ** 53 - 1, 1e308)),
  object: fc.oneof(fc.constant([]), fc.record({ $: fc.constantFrom(...TAGS), v: anyJson })),
});

const mutation = fc.record({
  place: fc.nat(),
  how: fc.constantFrom('same type', 'same type', 'same type', 'any type', 'copy', 'delete'),
  other: fc.nat(),
  replacements,
  anyJson,
});

function mutate(answer, mutations) {
  const top = { answer: structuredClone(answer) };
  for (const { place, how, other, replacements, anyJson } of mutations) {
    const places = placesIn(top);
    // The first place is the whole answer, and no other object fits its schema. In a small answer it would be hit too often.
    const targets = how === 'same type' && places.length > 1 ? places.slice(1) : places;
    const [holder, key] = targets[place % targets.length];
    const [otherHolder, otherKey] = places[other % places.length];
    let value = anyJson;
    if (how === 'same type') value = typeof holder[key] === 'boolean' ? !holder[key] : replacements[typeof holder[key]];
    else if (how === 'copy') value = otherHolder[otherKey];
    if (how === 'delete' && holder !== top) delete holder[key];
    else holder[key] = structuredClone(value);
  }
  return JSON.stringify(top.answer ?? null);
}

const mutantsOf = (answer) =>
  fc
    .sample(fc.array(mutation, { minLength: 1, maxLength: 2 }), { seed: 8425, numRuns: 1000, unbiased: true })
    .map((mutations) => mutate(answer, mutations))
    .filter((mutant) => mutant !== JSON.stringify(answer));

test.each([
  [{ entities: 3 }, v.object({ entities: v.pipe(v.number(), v.safeInteger(), v.minValue(0)) })],
  [{ name: 'Hero' }, v.object({ name: v.string() })],
  [{ paused: true }, v.object({ paused: v.boolean() })],
])('enough mutants get past the schema of an answer as small as %j', (answer, schema) => {
  expect(mutantsOf(answer).filter((mutant) => v.is(schema, JSON.parse(mutant))).length).toBeGreaterThan(150);
});

test.each(Object.keys(VIEWS))('a damaged answer for %s is decoded, or refused with a code', (name) => {
  expect(decodeResult(name, answers[name])).toBeDefined();
  const mutants = mutantsOf(answers[name]);
  for (const mutant of mutants) {
    try {
      decodeResult(name, JSON.parse(mutant));
    } catch (error) {
      expect(error.code, `${error.message} in ${mutant}`).toMatch(/^bad-(message|value)$/);
    }
  }
  // What the schema refuses never reaches the decoders, so without this the test could pass and try none of them.
  const pastSchema = mutants.filter((mutant) => v.is(VIEWS[name].result, JSON.parse(mutant)));
  expect(pastSchema.length).toBeGreaterThan(150);
});
