import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import { fromBitecs } from 'tickscope/bitecs';
import { describe, expect, test } from 'vitest';
import { attach } from '../../../agent/attach.fixture.js';
import { diceFrom } from '../../conformance/dice.fixture.js';
import { freeIds, loadOldBitecs } from '../old/copies.fixture.js';

const FRAMES = 40;

/** Each gives the library and a world that soon reuses ids, though never within one frame of the game below. */
const LIBRARIES = {
  'bitecs 0.3.40': () => {
    const library = loadOldBitecs();
    library.setRemovedRecycleThreshold(6 / 100_000);
    return [library, library.createWorld()];
  },
  'bitecs 0.3.34': () => {
    const library = loadOldBitecs('0.3.34');
    return [library, library.createWorld()];
  },
  'bitecs/legacy': () => [{ ...bitecs, ...legacy }, bitecs.createWorld()],
};

const ORDERS = [
  ['enter', 'place', 'exit'],
  ['exit', 'enter', 'place'],
  ['enter', 'exit', 'place'],
];

/** A game that keeps its sprites in a Map. `order` is that of the three loops in the system that draws. */
function spriteGame([library, world], order, seed) {
  const { addComponent, addEntity, defineComponent, defineQuery, enterQuery, exitQuery, removeEntity } = library;
  const { dice, roll } = diceFrom(seed);
  const Sprite = defineComponent({ serial: 'ui16', x: 'f32' }, 2000);
  const Target = defineComponent({}, 2000);
  const [drawn, targets] = [defineQuery([Sprite]), defineQuery([Target])];
  const [entered, exited] = [enterQuery(drawn), exitQuery(drawn)];
  const [aimed, lost] = [enterQuery(targets), exitQuery(targets)];
  const [sprites, faults, log] = [new Map(), [], []];
  const counts = { made: 0, destroyed: 0 };
  const loops = {
    enter: () => {
      for (const eid of entered(world)) {
        if (sprites.has(eid)) faults.push(`${eid} entered twice`);
        sprites.set(eid, { serial: Sprite.serial[eid] });
        counts.made++;
      }
    },
    place: () => {
      for (const eid of drawn(world)) {
        if (sprites.has(eid)) sprites.get(eid).x = Sprite.x[eid];
        else faults.push(`${eid} had no sprite to place`);
      }
    },
    exit: () => {
      for (const eid of exited(world)) {
        if (!sprites.delete(eid)) faults.push(`${eid} had no sprite to destroy`);
        counts.destroyed++;
      }
    },
  };
  const living = () =>
    Array.from({ length: 2000 }, (_, eid) => eid).filter((eid) => library.hasComponent(world, Sprite, eid));
  const logic = {
    spawn: () => {
      // The queues of `bitecs/legacy` collect only from their first read on.
      if (++dice.frame === 1) return;
      for (let i = roll(4); i > 0; i--) {
        const eid = addEntity(world);
        addComponent(world, Sprite, eid);
        if (roll(2) === 0) addComponent(world, Target, eid);
        [Sprite.serial[eid], Sprite.x[eid]] = [++dice.serial, dice.frame];
      }
    },
    cull: () => {
      for (const eid of [...drawn(world)]) if (Sprite.x[eid]++ < dice.frame && roll(4) === 0) removeEntity(world, eid);
      for (const eid of living()) Sprite.x[eid] -= 0.75;
    },
    aim: () => {
      if (dice.frame > 6 && dice.frame % 3 === 0) log[dice.frame] = JSON.stringify([aimed(world), lost(world)]);
    },
  };
  const draw = () => {
    for (const name of order) loops[name]();
  };
  return {
    adapter: fromBitecs(library, world, { components: { Sprite, Target }, resources: { dice } }),
    logic,
    draw,
    counts,
    log,
    picture: () => [faults, [...sprites].sort(([a], [b]) => a - b)],
    wanted: () => [[], living().map((eid) => [eid, { serial: Sprite.serial[eid], x: Sprite.x[eid] }])],
    serials: () => living().map((eid) => Sprite.serial[eid]),
    order: () => [...drawn(world)],
  };
}

async function running(lib, systems = { ...lib.logic, draw: lib.draw }) {
  const { game, scope } = await attach(lib.adapter, { via: 'postMessage', history: { everySystem: true } });
  const tick = scope.schedule(systems, { always: ['draw'] });
  for (let i = 0; i < FRAMES; i++) tick();
  return game;
}

describe.each(Object.entries(LIBRARIES))('%s', (_, create) => {
  test.each(ORDERS)('sprites match the world after any seeks, in the order %s, %s, %s', async (...order) => {
    const lib = spriteGame(create(), order, 1);
    const game = await running(lib);
    const { roll } = diceFrom(2);
    let reused = 0;
    for (const last of [...Array.from({ length: 25 }, () => roll(FRAMES)), 0, 'now', 0, 'now']) {
      const [serials, counts, [, before]] = [lib.serials(), { ...lib.counts }, structuredClone(lib.picture())];
      // While the system is switched off, no pass draws.
      await game.setSystemEnabled('draw', false);
      for (let i = roll(3); i > 0; i--) await game.seek(roll(FRAMES));
      await game.seek(last);
      await game.setSystemEnabled('draw', true);
      await game.seekBy(last === 'now' ? 0 : roll(4), 'system');
      expect(lib.picture()).toEqual(lib.wanted());
      expect(lib.counts).toEqual({
        made: counts.made + lib.serials().filter((serial) => !serials.includes(serial)).length,
        destroyed: counts.destroyed + serials.filter((serial) => !lib.serials().includes(serial)).length,
      });
      const now = new Map(lib.picture()[1]);
      reused += before.filter(([eid, { serial }]) => now.has(eid) && now.get(eid).serial !== serial).length;
    }
    expect(reused).toBeGreaterThan(10);
  });

  test.each(ORDERS)('logic hears the same again, and sprites go on, in the order %s, %s, %s', async (...order) => {
    const lib = spriteGame(create(), order, 3);
    const game = await running(lib);
    const [log, end] = [[...lib.log], lib.order()];
    for (const [frame, isDrawn] of [
      [31, true],
      [20, false],
      [8, true],
      [0, false],
    ]) {
      await game.setSystemEnabled('draw', isDrawn);
      await game.seek(frame);
      await game.setSystemEnabled('draw', true);
      lib.log.length = frame + 1;
      await game.step(FRAMES - frame);
      expect([lib.log, lib.order(), lib.picture()]).toEqual([log, end, lib.wanted()]);
    }
  });

  test('sprites match when the system that draws comes first, and has not heard of the latest frame', async () => {
    const lib = spriteGame(create(), ORDERS[1], 4);
    const game = await running(lib, { draw: lib.draw, ...lib.logic });
    for (const frame of [FRAMES - 1, 30, 'now', 12]) {
      await game.seek(frame);
      expect(lib.picture()).toEqual(lib.wanted());
      if (frame !== 'now') await game.step(5);
    }
  });

  test('sprites match in a loop whose systems are wrapped where they stand', async () => {
    const lib = spriteGame(create(), ORDERS[0], 5);
    const { game, scope } = await attach(lib.adapter, { via: 'postMessage', history: { everySystem: true } });
    const systems = Object.entries(lib.logic).map(([name, run]) => scope.system(name, run));
    systems.push(scope.system('draw', lib.draw, { always: true }));
    const update = scope.frame(() => systems.map((system) => system()));
    for (let i = 0; i < FRAMES; i++) update();
    for (const frame of [10, 33, 0, 'now']) {
      await game.seek(frame);
      expect(lib.picture()).toEqual(lib.wanted());
    }
  });

  test('a seek names the logic that reads a queue, and not the system that draws', async () => {
    const game = await running(spriteGame(create(), ORDERS[0], 1));
    expect((await game.seek(20)).past.leftOut).toEqual([expect.stringMatching(/^what the system "aim" has made/)]);
  });
});

test('in 0.3, drawing the middle of a frame leaves the order of a query as it would have been', async () => {
  const lib = spriteGame(LIBRARIES['bitecs 0.3.40'](), ORDERS[0], 6);
  const game = await running(lib, { cull: lib.logic.cull, spawn: lib.logic.spawn, draw: lib.draw });
  const end = lib.order();
  for (let frame = FRAMES - 1; frame > 25; frame--) {
    await game.seek(frame);
    await game.seekBy(1, 'system');
    await game.step(FRAMES - frame);
    expect([frame, lib.order()]).toEqual([frame, end]);
  }
});

test('in 0.3, sprites match once ids are reused after 1,000 removals', async () => {
  const library = loadOldBitecs();
  const world = library.createWorld();
  freeIds(library, world, 1000);
  const lib = spriteGame([library, world], ORDERS[0], 7);
  const { game, scope } = await attach(lib.adapter, { via: 'postMessage', history: { everySystem: true } });
  const churn = () => {
    for (let i = 0; i < 49; i++) library.removeEntity(world, library.addEntity(world));
  };
  const tick = scope.schedule({ churn, ...lib.logic, draw: lib.draw }, { always: ['draw'] });
  for (let i = 0; i < FRAMES; i++) tick();
  for (let frame = 0; frame < FRAMES; frame += 3) {
    for (const stop of [frame, 'now']) {
      await game.seek(stop);
      expect(lib.picture()).toEqual(lib.wanted());
    }
  }
});

test("a queue of the game's own is left alone, and the seek says so", async () => {
  const [world, Tag] = [bitecs.createWorld(), {}];
  const queue = {
    heard: 0,
    push() {
      this.heard++;
    },
  };
  bitecs.observe(world, bitecs.onAdd(Tag), (eid) => queue.push(eid));
  const { game, scope } = await attach(fromBitecs(bitecs, world), { via: 'postMessage' });
  scope.schedule({ spawn: () => bitecs.addEntity(world, Tag) })();
  const { past } = await game.seek(0);
  expect([queue.heard, past.leftOut]).toEqual([1, [expect.stringMatching(/^the queues that onAdd/)]]);
});
