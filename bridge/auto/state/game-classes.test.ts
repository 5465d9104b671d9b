import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Mesh, Vector3 } from 'three';
import { fromRecording } from 'tickscope/agent';
import { expect, test, vi } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { registerGameClass } from '../../values/game-classes.js';
import { trackWeakCollection } from '../../values/weak-collections.js';
import { constant, playing } from './game.fixture.js';

class Inventory {
  #items = new Map();
  count = 0;
  static {
    const items = { get: (o) => o.#items, set: (o, v) => (o.#items = v) };
    registerGameClass(Inventory, { fields: ['count'], privates: { '#items': items } });
  }
  add() {
    this.#items = new Map(this.#items).set(`item${++this.count}`, { weight: 1 });
  }
  get names() {
    return [...this.#items.keys()];
  }
}

test.each(['variable', 'component'])(
  'an object with private fields is shown and rewound whole in a %s',
  async (where) => {
    const { system, play, leftOut, shown, world, game } = await playing();
    const bag = new Inventory();
    if (where === 'component') world.add({ bag });
    system('loot', where === 'variable' ? [constant('bag', bag)] : [], () => bag.add());
    play(3);
    bag.note = 'added from outside';
    const id = where === 'component' ? (await game.query('bag')).rows[0].id : null;
    await game.set(id, 'bag."#items".item1.weight', 5);
    const value = async () => (id ? (await game.entity(id, { depth: 5 })).components : await shown({ depth: 5 })).bag;
    expect((await value())['#items'].get('item1')).toEqual({ weight: 5 });
    expect([await leftOut(1), bag.names, { ...bag }]).toEqual([[], ['item1'], { count: 1 }]);
    expect(await value()).toEqual({ count: 1, '#items': new Map([['item1', { weight: 1 }]]) });
    await game.seek('now');
    expect([bag.names.length, bag.note]).toEqual([3, 'added from outside']);
  },
);

test('a small public class keeps its fields in a component, and a large one is rewound too', async () => {
  class Stats {
    hp = 0;
    static {
      registerGameClass(Stats, { fields: ['hp'], privates: {} });
    }
  }
  class Trail extends Stats {
    points = Array.from({ length: 40 }, () => new Vector3());
    static {
      registerGameClass(Trail, { fields: ['points'], privates: {} });
    }
  }
  const { system, play, leftOut, world, game } = await playing();
  const { stats, trail } = world.add({ stats: new Stats(), trail: new Trail() });
  system('grow', [], () => [stats.hp++, trail.hp++, trail.points[39].x++]);
  play(3);
  expect((await game.query('stats.hp = 3')).rows[0].components.stats).toEqual({ hp: 3 });
  expect([await leftOut(1), stats.hp, trail.hp, trail.points[39].x]).toEqual([[], 1, 1, 1]);
});

test("of a class that extends a library's, only the game's fields and those of scene objects count", async () => {
  class Engine {
    plugins = new Map([['clock', { time: 0 }]]);
    set speed(_) {
      throw new Error('A setter of the library was run.');
    }
  }
  class Level extends Engine {
    wave = 0;
    static {
      registerGameClass(Level, { fields: ['wave', 'speed'], privates: {} });
    }
  }
  class Ship extends Mesh {
    #fuel = 0;
    route = [];
    static {
      registerGameClass(Ship, {
        fields: ['route', 'visible'],
        privates: { fuel: { get: (o) => o.#fuel, set: (o, v) => (o.#fuel = v) } },
      });
    }
    fly() {
      this.route.push(++this.#fuel);
      this.position.x++;
      this.renderOrder++;
    }
  }
  class Queue extends Set {
    pushed = 0;
    static {
      registerGameClass(Queue, { fields: ['pushed'], privates: {} });
    }
  }
  const { system, play, leftOut, world, writers } = await playing();
  const [level, ships, queue] = [new Level(), [new Ship(), new Ship()], new Queue()];
  world.add({ ship: ships[1] });
  const named = [constant('level', level), constant('ship', ships[0]), constant('queue', queue)];
  system('run', named, () => {
    level.plugins.get('clock').time = ++level.wave;
    for (const ship of ships) ship.fly();
    queue.add(++queue.pushed);
  });
  system('idle', named, () => {});
  play(3);
  expect(await writers('queue')).toEqual(['run', 'run', 'run']);
  expect([await leftOut(1), level.wave, level.plugins.get('clock').time, [...queue], queue.pushed]).toEqual([
    [],
    1,
    3,
    [1],
    1,
  ]);
  for (const ship of ships) {
    ship.fly();
    expect([ship.route, ship.position.x, ship.renderOrder]).toEqual([[1, 2], 2, 4]);
  }
});

test('an object in a component does not record the game again by referring to it', async () => {
  class Node {
    links = new Map();
    static {
      registerGameClass(Node, { fields: ['links'], privates: {} });
    }
  }
  const { system, play, world, game, variables } = await playing();
  const [keys, enemy] = [constant('keys', { up: 0 }), new Node()];
  variables.keepsPresent = () => true;
  variables.add(keys);
  enemy.links.set('keys', keys.value);
  world.add({ enemy });
  system('run', [keys], () => enemy.links.set('frame', ++keys.value.up));
  play(3);
  await game.seek(1);
  expect([enemy.links.get('frame'), keys.value.up]).toEqual([1, 3]);
});

test('the entries of a WeakMap and a WeakSet are shown and rewound', async () => {
  const { system, play, leftOut, spawn, game, shown, writers } = await playing();
  const [timers, stunned] = [trackWeakCollection(new WeakMap()), trackWeakCollection(new WeakSet())];
  const ships = [spawn(0), spawn(0), spawn(0)];
  let frame = 0;
  system('stun', [constant('timers', timers), constant('stunned', stunned)], () => {
    for (const ship of ships) if (timers.has(ship)) timers.get(ship).age++;
    timers.set(ships[frame], { age: 0 });
    stunned.add(ships[frame]).delete(ships[frame++ - 1]);
  });
  const state = () => ships.map((ship) => [timers.get(ship)?.age, stunned.has(ship)]);
  const states = Array.from({ length: 3 }, () => play(1) ?? state());
  expect([...(await shown({ depth: 4 })).timers.values()]).toEqual([{ age: 2 }, { age: 1 }, { age: 0 }]);
  expect([await writers('timers'), await leftOut(1), state()]).toEqual([['stun', 'stun', 'stun'], [], states[0]]);
  await game.seek('now');
  expect(state()).toEqual(states[2]);
});

test('a recording has private fields and the entries of a WeakMap', async () => {
  const { system, play, scope, spawn } = await playing();
  const [bag, owners, ship] = [new Inventory(), trackWeakCollection(new WeakMap()), spawn(0)];
  system('loot', [constant('bag', bag), constant('owners', owners)], () => owners.set(ship, bag.add() ?? bag.count));
  play(3);
  const { game } = await attach(await fromRecording(scope.saveRecording()), { via: 'port' });
  const { values } = await game.resources({ frame: 2, depth: 5 });
  expect([[...values.bag['#items'].keys()], [...values.owners.values()]]).toEqual([['item1', 'item2'], [2]]);
});

test('history does not keep the keys of a WeakMap alive', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const { system, play, game } = await playing();
  const owners = trackWeakCollection(new WeakMap());
  const keys = [];
  system('note', [constant('owners', owners)], () => {
    const key = {};
    keys.push(new WeakRef(key));
    owners.set(key, { key });
  });
  play(5);
  await vi.waitUntil(() => collect() ?? keys.every((key) => key.deref() === undefined), { timeout: 20_000 });
  expect((await game.seek(2)).frame).toBe(2);
});
