import fc from 'fast-check';
import { Vector3 } from 'three';
import { expect } from 'vitest';
import { registerGameClass } from '../../values/game-classes.js';
import { constant, playing, variable } from './game.fixture.js';

class SpatialHash {
  #cells = new Map();
  #inserted = 0;
  static {
    const privates = {
      '#cells': { get: (o) => o.#cells, set: (o, v) => (o.#cells = v) },
      '#inserted': { get: (o) => o.#inserted, set: (o, v) => (o.#inserted = v) },
    };
    registerGameClass(SpatialHash, { fields: [], privates });
  }
  rebuild(entities, xOf) {
    this.#cells.clear();
    for (const entity of entities) {
      const key = Math.floor(xOf(entity) / 10);
      this.#cells.set(key, [...this.near(xOf(entity)), entity]);
      this.#inserted++;
    }
  }
  near(x) {
    return this.#cells.get(Math.floor(x / 10)) ?? [];
  }
  get inserted() {
    return this.#inserted;
  }
}

/** A game in which every variable steers what happens next. The hash is used a frame after it was built. */
async function game(library, seed) {
  const made = await playing(library);
  const { system, spawn, despawn, all, x, setX } = made;
  const particle = () => ({ at: new Vector3(), life: 0, isHot: false });
  const dice = constant('dice', new Uint32Array([seed]));
  const random = (below) => {
    dice.value[0] = Math.imul(dice.value[0], 1664525) + 1013904223;
    return (dice.value[0] >>> 8) % below;
  };
  const [cooldown, grid] = [constant('cooldown', { current: 0 }), constant('grid', new SpatialHash())];
  const [free, alive] = [constant('free', Array.from({ length: 2500 }, particle)), variable('alive', [])];
  const heat = constant('heat', new Int32Array(80_000).fill(-1));
  system('push', [grid, heat, dice], () => {
    for (const entity of all())
      setX(
        entity,
        x(entity) + grid.value.near(x(entity)).length + (heat.value[random(8) * 9999] % 3) + (grid.value.inserted % 2),
      );
  });
  system('shoot', [cooldown, free, alive, dice], () => {
    if (--cooldown.value.current > 0) return;
    cooldown.value.current = random(3);
    spawn(random(40) + alive.value.length);
    if (all().length > 4) despawn(all()[random(4)]);
    for (const each of free.value.splice(-random(90) - 1))
      alive.value.push(Object.assign(each, { life: 2 + random(5), isHot: random(2) === 0 }));
    // Some items become unlike the others.
    const odd = alive.value[random(alive.value.length)];
    [() => (odd.note = 'odd'), () => delete odd.note, () => (odd.at = new Vector3(1)), () => (odd.at.y = null)][
      random(8)
    ]?.();
  });
  system('particles', [free, alive, heat, dice], () => {
    for (const each of alive.value) {
      each.at.x += each.isHot ? 1 : -0.5;
      if (--each.life === 0) free.value.push(each);
    }
    alive.value = alive.value.filter(({ life }) => life > 0);
    heat.value[random(8) * 9999] += alive.value.length;
  });
  system('index', [grid], () => grid.value.rebuild(all(), x));
  const state = () =>
    JSON.stringify([
      all().map(x),
      alive.value,
      free.value.slice(-400),
      cooldown.value,
      heat.value.filter((each) => each !== -1),
    ]);
  return { ...made, state };
}

const FRAMES = 14;

/** Checks that the game, rewound to any frames and resumed, repeats its future. */
export async function checkReplays(library) {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.array(fc.nat(FRAMES - 1), { minLength: 1, maxLength: 3 }),
    async (seed, stops) => {
      const { play, state, game: client, leftOut, scope } = await game(library, seed);
      const states = [state(), ...Array.from({ length: FRAMES }, () => play(1) ?? state())];
      for (const frame of stops) expect([await leftOut(frame), state()]).toEqual([[], states[frame]]);
      await client.resume();
      for (let frame = stops.at(-1) + 1; frame <= FRAMES; frame++) expect(play(1) ?? state()).toBe(states[frame]);
      scope.close();
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 3 });
}
