import { World } from 'miniplex';
import { Mesh, Vector3 } from 'three';
import { describeClass, fromRecording } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { attach, refusal } from '../agent/attach.fixture.js';
import { played } from './played.fixture.js';
import { HOLDERS } from './scenes.fixture.js';

const afters = async (game, path) => (await game.writes('1', path)).map(({ after }) => after);
const values = async (game, path) => (await game.series('1', path)).values;
const playedWith = (entity, run, history?) => played(fromMiniplex(new World([entity])), { run }, 3, history);

describe.each(Object.keys(HOLDERS))('in %s', (holder) => {
  test.each([
    ['length', () => [], (list) => list.push({})],
    ['size', () => new Set(), (set) => set.add(set.size)],
    ['size', () => new Map(), (map) => map.set(`key ${map.size}`, 1)],
  ])('history follows the %s of %s, and refuses a misspelt one', async (key, make, grow) => {
    const held = make();
    const [target, path] = HOLDERS[holder](held);
    const { game } = await played(target, () => grow(held), 3);
    expect(await afters(game, `${path}.${key}`)).toEqual([3, 2, 1]);
    expect(await values(game, `${path}.${key}`)).toEqual([0, 1, 2, 3]);
    expect((await game.query(`${path}.${key} == 3`)).total).toBe(1);
    expect((await game.firstMatch(`${path}.${key} == 2`)).frame).toBe(2);
    expect(await refusal(game.set('1', `${path}.${key}`, 0))).toMatch(/^read-only/);
    const typo = `${path}.${key}e`;
    for (const ask of [
      () => game.writes('1', typo),
      () => game.series('1', typo),
      () => game.firstMatch(`${typo} > 0`),
    ])
      expect(await refusal(ask())).toMatch(new RegExp(`^unknown-field: .* Did you mean "${key}"\\?$`));
  });
});

test('a path that led somewhere at any time is answered, also from before that time', async () => {
  const bag = { items: new Map([['size', 7]]), n: 0 };
  const { game } = await playedWith({ bag }, () => (++bag.n === 2 ? bag.items.set('key', 1) : bag.items.delete('key')));
  expect(await afters(game, 'bag.items.key')).toEqual([undefined, 1]);
  expect(await game.writes('1', 'bag.items.key', { frame: 1 })).toEqual([]);
  expect(await values(game, 'bag.items.size')).toEqual([7, 7, 7, 7]);
  expect(await game.firstMatch('bag.items.sword > 0')).toBe(null);
});

class Health {
  #hp = 100;
  max = 100;
  get hp() {
    return this.#hp;
  }
}

class Brain {
  #t = 5;
  get t() {
    return this.#t;
  }
}

const withGetter = () => ({
  base: 1,
  get total() {
    return 2;
  },
});

test('no question to history is answered for a value that it does not watch', async () => {
  const entity = { mesh: new Mesh(), brain: new Brain(), stats: withGetter(), body: { mass: 1, heat: 1 } };
  const { game } = await playedWith(entity, () => entity.body.mass++, { ignore: ['body.heat'] });
  for (const path of ['mesh.material.opacity', 'brain.t', 'stats.total', 'body.heat']) {
    const asks = [
      () => game.writes('1', path),
      () => game.series('1', path),
      () => game.firstMatch(`${path} > 0`),
      () => game.firstMatch(`${path} != 0`),
      () => game.query(`${path} > 0`, { frame: 1 }),
      () => game.query(`changed(${path})`),
      () => game.breakWhen(`changed(${path})`),
    ];
    for (const ask of asks) expect(await refusal(ask())).toMatch(`not-recorded: History does not watch ${path}: `);
  }
  expect((await game.query('mesh.material.opacity > 0')).total).toBe(1);
  expect(await game.firstMatch('mesh.position.x > 0')).toBe(null);
  expect(await refusal(game.writes('1', 'mesh.positon.x'))).toMatch(/^unknown-field: .* Did you mean "position"\?$/);
});

test('a component with a public field is still known to have #private ones', async () => {
  const { game } = await playedWith({ health: new Health() }, () => {});
  for (const path of ['health', 'health.hp'])
    expect(await refusal(game.writes('1', path))).toMatch(/^not-recorded: .*#private fields/);
  expect(await refusal(game.series('1', 'health.mx'))).toMatch(/#private fields.* Did you mean "max"\?$/);
  expect(await game.writes('1', 'health.max')).toEqual([]);
});

test('a query on a getter says so, unless some entity has a value there', async () => {
  const world = new World([{ brain: new Brain(), stats: withGetter() }]);
  const { game } = await played(fromMiniplex(world), () => {}, 1);
  for (const path of ['brain.t', 'stats.total']) {
    expect(await refusal(game.query(`${path} > 1`))).toMatch(`bad-query: ${path} is a getter`);
    expect(await refusal(game.breakWhen(`${path} > 1`))).toMatch(`bad-query: ${path} is a getter`);
  }
  world.add({ stats: Object.defineProperty({ total: 3 }, 'other', { get: () => 1, enumerable: true }) });
  expect((await game.query('stats.total > 1')).total).toBe(1);
});

describe('describeClass', () => {
  test.each([
    ['hp', /cannot put "hp" back, since it has a getter and no setter.*\{ hp: \{ get, set \} \}/],
    ['#hp', /cannot reach the private field "#hp"/],
    ['body.#mass', /cannot reach the private field/],
  ])('refuses the path %s', (path, message) => {
    expect(() => describeClass(class extends Health {}, ['max', path])).toThrow(message);
  });

  test('a path that instances lack is named by a rewind, and has no history', async () => {
    class Ship {
      hp = 9;
      at = new Vector3();
    }
    describeClass(Ship, ['hpp', 'at.x']);
    const ship = new Ship();
    const { game } = await playedWith({ ship }, () => ship.hp--);
    expect(await refusal(game.writes('1', 'ship.hpp'))).toMatch(/^unknown-field/);
    for (const path of ['ship.hp', 'ship.at.y']) expect(await refusal(game.writes('1', path))).toMatch(/^not-recorded/);
    expect(await game.writes('1', 'ship.at.x')).toEqual([]);
    expect((await game.seek(1)).past.leftOut).toEqual(['ship: Ship, where the described "hpp" does not exist']);
  });

  test.each([
    ['does nothing', () => {}],
    ['throws', () => Object.assign(Object.freeze({}), { no: 1 })],
  ])('a rewind names a field whose setter %s, and puts the others back', async (_, set) => {
    class Fuse {
      left = 9;
      lit = 0;
    }
    describeClass(Fuse, {
      left: { get: ({ left }) => left, set },
      lit: { get: ({ lit }) => lit, set: (fuse, lit) => Object.assign(fuse, { lit }) },
    });
    const fuse = new Fuse();
    const { game } = await playedWith({ fuse }, () => [fuse.left--, fuse.lit++]);
    const { past } = await game.seek(1);
    expect(past.leftOut).toEqual(['fuse: Fuse, where "left" did not take the value that was written to it']);
    expect(fuse.lit).toBe(1);
  });

  test('a field that another limits is put back whatever their order', async () => {
    class Tank {
      #fuel = 9;
      most = 9;
      get fuel() {
        return this.#fuel;
      }
      set fuel(fuel) {
        this.#fuel = Math.min(fuel, this.most);
      }
    }
    describeClass(Tank, ['fuel', 'most']);
    const tank = new Tank();
    const { game } = await playedWith({ tank }, () => [tank.most--, tank.fuel--]);
    expect([(await game.seek(1)).past.leftOut, tank.fuel]).toEqual([undefined, 8]);
  });

  test('a field called value has the same path in every call', async () => {
    class Stamina {
      value = 9;
      rests = 0;
    }
    describeClass(Stamina, ['value', 'rests']);
    const stamina = new Stamina();
    const entity = { stamina };
    const { game } = await playedWith(entity, () => (stamina.value > 7 ? stamina.value-- : stamina.rests++));
    const { game: recorded } = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
    for (const viewer of [game, recorded]) {
      for (const path of ['stamina.value', 'stamina.value.value']) {
        expect(await afters(viewer, path)).toEqual([7, 8]);
        expect(await values(viewer, path)).toEqual([9, 8, 7, 7]);
        expect((await viewer.query(`${path} == 7`)).total).toBe(1);
        expect((await viewer.query(`changed(${path})`)).total).toBe(0);
        expect((await viewer.firstMatch(`${path} == 8`)).frame).toBe(1);
      }
    }
    expect(await game.writes('1', 'stamina')).toHaveLength(3);
    await game.set('1', 'stamina.value', 50);
    expect([entity.stamina === stamina, stamina.value]).toEqual([true, 50]);
    await game.editMany('stamina', { kind: 'set', path: 'stamina.value', value: 60 });
    expect([entity.stamina === stamina, stamina.value]).toEqual([true, 60]);
    await game.undo();
    await game.undo();
    expect([entity.stamina === stamina, stamina.value]).toEqual([true, 7]);
  });
});
