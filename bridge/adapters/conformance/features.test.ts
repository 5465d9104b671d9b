import { describe, expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { loadOldBitecs, OLD_VERSIONS } from '../bitecs/old/copies.fixture.js';
import { KOOTAS } from '../koota/versions.fixture.js';
import { bitecsFeatures } from './bitecs-features.fixture.js';
import { diceFrom } from './dice.fixture.js';
import { kootaFeatures } from './koota-features.fixture.js';
import { miniplexFeatures } from './miniplex-features.fixture.js';
import { oldBitecsFeatures } from './old-bitecs-features.fixture.js';

// Seeded games that use what is special to each library. Each gives:
//   systems(see)    which tell `see` what their queries found, in order
//   state()         all that the game holds, with ids and order
//   summary()       an item for each entity, without ids, which is what an undo has to bring back
//   bytes()         its raw stores, cells of absent entities included
//   sceneFaults()   how what its listeners keep differs from the world
//   queryFaults()   how its queries differ from the world. Only this one may change the world, by running them.
const GAMES = [
  { name: 'bitecs 0.4', create: bitecsFeatures },
  ...OLD_VERSIONS.map((version) => ({
    name: `bitecs ${version}`,
    create: (seed) => oldBitecsFeatures(loadOldBitecs(version), seed),
    // The earlier versions are slow to start, since they make every store full size.
    seeds: version === '0.3.40' ? undefined : [3],
  })),
  { name: 'bitecs 0.3 with manual recycling', create: (seed) => oldBitecsFeatures(loadOldBitecs(), seed, true) },
  ...KOOTAS.map((copy) => ({ name: `koota ${copy.version}`, create: (seed) => kootaFeatures(copy, seed) })),
  { name: 'miniplex', create: miniplexFeatures },
];

const FRAMES = 30;
const SEEDS = [3, 20, 59];

const text = (value) => JSON.stringify(value);

/** A game's systems, followed by one that records each frame: what the systems saw, and the state that they left. */
function withRecord(lib) {
  const frames = [text([[], lib.state()])];
  const states = [text(lib.state())];
  let seen = [];
  const record = () => {
    frames[lib.dice.frame] = text([seen, lib.state()]);
    states[lib.dice.frame] = text(lib.state());
    seen = [];
  };
  return { frames, states, systems: { ...lib.systems((...found) => seen.push(found)), record } };
}

describe.each(GAMES)('$name', ({ create, seeds = SEEDS }) => {
  async function running(seed) {
    const lib = create(seed);
    const { systems, frames, states } = withRecord(lib);
    const { game, scope } = await attach(lib.adapter(), { via: 'postMessage', history: { everySystem: true } });
    const tick = scope.schedule(systems);
    for (let i = 0; i < FRAMES; i++) tick();
    return { lib, game, frames, states, ...diceFrom(seed + 100) };
  }

  test.each(seeds)('any seek finds the game as it was, and the way back loses nothing, with seed %i', async (seed) => {
    const { lib, game, states, roll } = await running(seed);
    const bytes = structuredClone(lib.bytes());
    for (let i = 0; i < 12; i++) {
      const frame = roll(FRAMES);
      await game.seek(frame);
      expect([frame, text(lib.state()), lib.sceneFaults()]).toEqual([frame, states[frame], []]);
      await game.seekBy(roll(4), 'system');
      expect(lib.sceneFaults()).toEqual([]);
    }
    await game.seek('now');
    expect([text(lib.state()), lib.bytes(), lib.sceneFaults()]).toEqual([states[FRAMES], bytes, []]);
  });

  test.each(seeds)('each replay is the game as it runs without Tickscope, with seed %i', async (seed) => {
    const twin = create(seed);
    const alone = withRecord(twin);
    for (let i = 0; i < FRAMES; i++) for (const system of Object.values(alone.systems)) system();
    // What koota's tracking queries give depends on the world's number, which the next world has to get too.
    twin.close?.();
    const { lib, game, frames, roll } = await running(seed);
    expect(frames).toEqual(alone.frames);
    for (const frame of [20 + roll(10), 10 + roll(10), roll(10), 0]) {
      for (const stop of [roll(FRAMES), 'now', frame]) await game.seek(stop);
      // The systems before `late` tell nothing that the record needs.
      await game.seekBy(roll(2), 'system');
      frames.length = frame + 1;
      await game.step(FRAMES - (await game.status()).frame);
      expect([frames, lib.sceneFaults()]).toEqual([alone.frames, []]);
    }
    expect(lib.queryFaults()).toEqual([]);
  });

  test.each(seeds)('edits and clones can be undone, redone and rewound, with seed %i', async (seed) => {
    const { lib, game, states, roll, pick } = await running(seed);
    await game.seek(10 + roll(15));
    const summary = () => lib.summary().map(text).sort();
    const check = (what, wanted) =>
      expect([what, summary(), lib.sceneFaults(), lib.queryFaults()]).toEqual([what, wanted, [], []]);
    const steps = [{ what: 'nothing', summary: summary() }];
    while (steps.length <= 10) {
      const { rows } = await game.query('Unit');
      const [id, other] = [pick(rows).id, pick(rows).id];
      const { has } = await game.entity(id);
      const isHeld = (path) => has.includes(path.split('.')[0]);
      const edits = [
        ['set', id, pick(lib.fields.filter(isHeld)), 100 + steps.length],
        ['add', id, pick(lib.additions(other).filter((parts) => !Object.keys(parts).some(isHeld)))],
        ['remove', id, pick(lib.removable.filter(isHeld))],
        ['clone', id],
        ['despawn', rows.length > 4 ? id : undefined],
      ];
      const [call, ...args] = pick(edits.filter((edit) => !edit.includes(undefined)));
      await game[call](...args);
      const what = `${call} ${text(args)}`;
      expect([what, summary()]).not.toEqual([what, steps.at(-1).summary]);
      steps.push({ what, summary: summary() });
      check(what, summary());
    }
    for (let i = steps.length - 1; i > 0; i--) {
      await game.undo();
      check(`undo ${steps[i].what}`, steps[i - 1].summary);
    }
    for (const step of steps.slice(1)) {
      await game.redo();
      check(`redo ${step.what}`, step.summary);
    }
    await game.step(3);
    const end = summary();
    await game.seek(5);
    expect([text(lib.state()), lib.sceneFaults()]).toEqual([states[5], []]);
    await game.seek('now');
    check('the present', end);
  });
});
