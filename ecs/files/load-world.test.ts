import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { ChildOf, component, loadWorld, Name, on, resource, saveWorld, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { createSwarm } from '../../demo-game/swarm/swarm.js';
import { readJson } from '../basics/read-json.js';
import { Everything, Extra, Frozen, failure, Health, Likes, Owns, Position, Score, Team } from '../game.fixture.js';

const VERSION_1 = readFileSync(new URL('./world-v1.fixture.json', import.meta.url), 'utf8');

const ODD = {
  list: [NaN, -0, undefined, 12n, null],
  $: new Map([[{ a: 1 }, new Set(['x'])]]),
  when: new Date(5),
  bytes: new Int16Array([-2]),
};

/** A world with something of everything that is saved. Its components are named, since Swarm has some of the same names. */
function sample() {
  const world = new World({ seed: 3 });
  world.despawn(world.spawn(Frozen));
  const hero = world.spawn(
    Name('Héro "1"'),
    Position({ x: 0.1, y: -Infinity }),
    Health,
    Team('blue'),
    Extra({ value: ODD }),
  );
  const pet = world.spawn(
    ChildOf(hero),
    Everything({ f64: NaN, f32: -0, bool: true, enum: 'walking', entity: hero, u32: 4e9 }),
  );
  const gone = world.spawn();
  world.add(hero, Owns(pet, { count: 7 }), Likes(pet), Likes(hero));
  world.despawn(gone);
  world.resource(Score).points = 12;
  world.random.next();
  world.tick(1);
  return { world, hero, pet };
}

function fresh() {
  const world = new World();
  world.query(Position, Health, Frozen);
  return world;
}

test.each([
  ['as saved now', () => saveWorld(sample().world)],
  ['of format version 1', () => VERSION_1],
])('a world %s comes back exactly', (_, text) => {
  const { world: original, hero, pet } = sample();
  const world = fresh();
  loadWorld(world, text());
  expect(world.get(hero, Extra).value).toEqual(ODD);
  expect([world.get(hero, Position), world.get(pet, Everything)]).toEqual([
    original.get(hero, Position),
    original.get(pet, Everything),
  ]);
  expect([world.targets(hero, Likes), world.sources(hero, ChildOf), world.get(hero, Owns(pet)).count]).toEqual([
    [pet, hero],
    [pet],
    7,
  ]);
  expect([world.get(hero, Team).value, world.resource(Score).points, world.frame]).toEqual(['blue', 12, 1]);
  expect(saveWorld(world)).toBe(saveWorld(original));
  expect([world.spawnMany(3), world.random.next()]).toEqual([original.spawnMany(3), original.random.next()]);
});

test('a loaded game has the same future, bit for bit', () => {
  const run = (world, frames) => {
    for (let i = 0; i < frames; i++) world.tick(1 / 30);
    return saveWorld(world);
  };
  const original = createSwarm({ size: 300, seed: 1 });
  const other = createSwarm({ size: 500, seed: 2 });
  run(other, 200);
  loadWorld(other, run(original, 150));
  expect(run(other, 300)).toBe(run(original, 300));
});

test('monitors hear of a load, and observers do not', () => {
  const world = fresh();
  world.spawn(Health({ hp: 1 }));
  const log = [];
  world.query(Health).onExit((_, { hp }) => log.push(`exit ${hp}`));
  world.query(Health).onEnter((_, { hp }) => log.push(`enter ${hp}`));
  for (const trigger of [on.spawn, on.despawn, on.add(), on.remove()])
    world.observe(trigger, () => log.push('observer'));
  loadWorld(world, VERSION_1);
  expect(log).toEqual(['exit 1', 'enter 100']);
});

test('a class instance is saved through its field, refused without, and left alone as a resource', () => {
  const Link = component('Link', { to: t.object({ save: (url) => url.href, restore: (href) => new URL(href) }) });
  const [Service, Table] = [resource('Service'), resource('Table')];
  const world = new World();
  const entity = world.spawn(Link({ to: new URL('http://localhost/a') }));
  const service = new WeakMap();
  world.setResource(Service, service);
  world.setResource(Table, new Map([[1, 2]]));
  const saved = saveWorld(world);
  world.resource(Table).clear();
  loadWorld(world, saved);
  expect([
    world.get(entity, Link).to.pathname,
    world.resource(Service) === service,
    world.resource(Table).get(1),
  ]).toEqual(['/a', true, 2]);
  world.add(entity, Extra({ value: [/x/] }));
  expect(failure(() => saveWorld(world))).toMatch(
    /^cannot-save: Cannot save Extra.value of #1: it holds an instance of RegExp/,
  );
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${VERSION_1}`)],
  ['UTF-16', Buffer.from(`\ufeff${VERSION_1}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(VERSION_1, 'utf16le').swap16()],
  ['CRLF', VERSION_1.replaceAll('\n', '\r\n')],
  ['reordered keys', JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(VERSION_1)).reverse()), null, '\t')],
])('a file with %s loads like the clean one', (_, file) => {
  const world = fresh();
  loadWorld(world, file);
  expect(saveWorld(world)).toBe(VERSION_1);
});

test.each([
  [
    '"Health":{',
    '"Helth":{',
    /at entities\[1\] \(#8388609\), Helth\. Unknown component "Helth"\. Did you mean "Health"\?/,
  ],
  ['"hp":100', '"hp":"100"', /Health\.hp takes a number, not "100"/],
  ['"hp":100', '"hp":1.5', /Health\.hp is of type i32 and cannot hold 1\.5/],
  ['"count":7', '"count":256', /Owns\.count is of type u8 and cannot hold 256/],
  ['"hp":100', '"hq":100', /Health has no field "hq"\. Did you mean "hp"\?/],
  ['"target":2,', '"target":99,', /at #8388609, Owns\. Its target #99 is not in the file/],
  ['"Health":{', '"ChildOf":[{"target":2}],"Health":{', /ChildOf runs in a cycle/],
  ['"id":2', '"id":1', /is used twice/],
  ['"Score"', '"Scor"', /at resources, Scor\. Unknown resource "Scor"\. Did you mean "Score"\?/],
  ['"version": 1', '"version": "1"', /"version" should be a number, not "1"/],
  ['"version": 1', '"version": 2', /version 2, and this tickscope reads version 1/],
  ['"frame": 1,', '"frame": 1,,', /unexpected "," at line 4, column 14/],
  ['"frame"', '"fram"', /Unknown key "fram"\. Did you mean "frame"\?/],
  ['\n  ]\n}', '', /it ends too early/],
])('%s changed to %s is refused, and the world is untouched', (right, wrong, message) => {
  const { world } = sample();
  world.spawn(Name('newer'));
  const before = saveWorld(world);
  expect(failure(() => loadWorld(world, VERSION_1.replace(right, wrong)))).toMatch(message);
  expect(saveWorld(world)).toBe(before);
});

test('any damage to a file gives a coded error and an untouched world, or a world that saves again', () => {
  const damage = fc.tuple(
    fc.nat(VERSION_1.length),
    fc.nat(4),
    fc.constantFrom('', '0', '9', '-', '"', ',', '[', '}', 'null', '1e99', '[]', '{}'),
  );
  const check = ([at, cut, text]) => {
    const { world } = sample();
    const outcome = failure(() => loadWorld(world, VERSION_1.slice(0, at) + text + VERSION_1.slice(at + cut)));
    if (outcome === 'nothing was thrown') loadWorld(world, saveWorld(world));
    else expect([outcome.split(':')[0], saveWorld(world)]).toEqual(['bad-file', VERSION_1]);
  };
  fc.assert(fc.property(damage, check), { seed: 1, numRuns: 3000 });
});

test.each([
  ['[1,]', 4],
  ['{"a" 1}', 6],
  ['{"a":1,}', 8],
  ['["a\\q"]', 4],
  ['{} x', 4],
  ["{'a':1}", 2],
  ['', 1],
])('the fault in %s is at column %i', (text, column) => {
  expect(failure(() => readJson(text))).toContain(`line 1, column ${column}.`);
});

test('a value that could not be loaded again is refused when it is written, or else when it is saved', () => {
  const world = new World();
  world.spawn(Everything);
  expect(failure(() => world.query(Everything).each((_, view) => Object.assign(view, { entity: undefined })))).toMatch(
    /^bad-value/,
  );
  world.query(Everything).eachTable((_, columns) => columns.enum.fill(7));
  expect(failure(() => saveWorld(world))).toMatch(/^cannot-save: Cannot save Everything.enum of #1/);
});

test('a resource that the game holds on to outlasts a load and a reset', () => {
  const Renderer = resource('Renderer');
  const world = new World();
  const empty = saveWorld(world);
  const score = world.resource(Score);
  world.setResource(Renderer, new WeakMap());
  for (const restart of [() => loadWorld(world, empty), () => world.reset()]) {
    score.points = 5;
    restart();
    score.points++;
    expect([world.resource(Score).points, world.hasResource(Renderer)]).toEqual([1, true]);
  }
});
