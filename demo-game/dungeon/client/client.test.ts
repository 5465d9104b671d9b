import { Name, saveWorld } from 'tickscope';
import { expect, test } from 'vitest';
import { arena } from '../server/arena.fixture.js';
import { Pace } from '../server/components.js';
import { MONSTERS } from '../server/prefabs.js';
import { Health, Hero, Position, Quest, STEP_TICKS } from '../shared/components.js';
import { countOf } from '../shared/inventory.js';
import { createClient } from './client.js';
import { Drawn, States } from './components.js';
import { Controls } from './controls.js';
import { decode, mirrorsOf } from './decode.js';
import { Link } from './link.js';

/** A client joined to a server, a frame of each in turn. */
function joined(...map) {
  const server = arena(...map);
  const controls = new Controls();
  const link = new Link(server.host.receive);
  server.host.join((text) => link.receive(text));
  const world = createClient(controls, link);
  const run = (frames = 1) => {
    for (let i = 0; i < frames; i++) {
      server.run();
      world.tick(1 / 60);
    }
  };
  run();
  return { server, world, controls, link, run };
}

test('the client mirrors what comes into sight, and drops what leaves it', () => {
  const { server, world, run } = joined(`@${'.'.repeat(20)}`);
  const rat = server.world.spawn(MONSTERS[0], Position({ x: 4 }), Pace({ wait: 99 }));
  run();
  const mirror = mirrorsOf(world).get(rat);
  expect([world.get(mirror, Name).value, world.get(mirror, Health).hp]).toEqual(['Rat', 5]);
  expect(countOf(world, world.query(Hero).single(), 'potion')).toBe(2);
  server.world.set(rat, Position, { x: 15 });
  run();
  expect(world.isAlive(mirror)).toBe(false);
});

test('decoding a snapshot again changes nothing, and takes back an edit', () => {
  const { world, link } = joined('@..');
  const before = saveWorld(world);
  world.set(world.query(Hero).single(), Health, { hp: 3 });
  decode(world, link.snapshot);
  expect(saveWorld(world)).toBe(before);
});

test('a step is drawn as a glide while the position stays whole, and a jump is drawn at once', () => {
  const { server, world, controls, run } = joined('@.........');
  const hero = world.query(Hero).single();
  const places = () => [world.get(hero, Position).x, world.get(hero, Drawn).x];
  controls.push({ type: 'step', direction: 'east' });
  run(1 + STEP_TICKS / 2);
  expect(places()).toEqual([1, 0.5]);
  run(STEP_TICKS);
  expect(places()).toEqual([1, 1]);
  server.world.set(server.hero, Position, { x: 8 });
  run();
  expect(places()).toEqual([8, 8]);
});

test('a tap is one step, and a key that is held goes on stepping', () => {
  const stepsFor = (frames) => {
    const { server, controls, run } = joined(`@${'.'.repeat(20)}`);
    controls.push({ type: 'step', direction: 'east' });
    controls.held = ['east'];
    run(frames);
    controls.held = [];
    run(30);
    return server.place()[0];
  };
  expect([stepsFor(10), stepsFor(40)]).toEqual([1, 5]);
});

test('the stack of states follows the quest, and only its top takes input', () => {
  const { server, world, controls, run } = joined('@.');
  const after = (action) => {
    if (action) controls.push({ type: action });
    run(4);
    return world.resource(States).stack.join(' ');
  };
  const die = () => server.world.set(server.world.query(Hero).single(), Health, { hp: 0 });
  expect(after('cancel')).toBe('title play');
  die();
  expect([after(), after('confirm')]).toEqual(['title play gameOver', 'title play']);
  die();
  expect([after(), after('cancel')]).toEqual(['title play gameOver', 'title']);
  expect([after('confirm'), server.world.resource(Quest).status]).toEqual(['title play', 'playing']);
});
