import { isDeepStrictEqual } from 'node:util';
import { on, saveWorld, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { describe, expect, test } from 'vitest';
import { attach } from '../agent/attach.fixture.js';
import { createLife, Mood, Owes, readState, Sick, Spot, worldState } from './life.fixture.js';

const SEEDS = Array.from({ length: 12 }, (_, i) => i + 1);
const FRAMES = 30;

const inspected = (world) => attach(world, { via: 'postMessage', history: { everySystem: true } });

function run(world, frames, each = () => {}) {
  for (let i = 0; i < frames; i++) {
    world.tick(1 / 60);
    each();
  }
}

describe.each(SEEDS)('seed %i', (seed) => {
  test('every recorded moment reads back equal to a deep copy taken then', async () => {
    const bySystem = new Map();
    const world = createLife(seed, (name) => bySystem.set(`${world.frame + 1} ${name}`, worldState(world)));
    const byFrame = [worldState(world)];
    const { game } = await inspected(world);
    run(world, FRAMES, () => byFrame.push(worldState(world)));
    for (const [frame, state] of byFrame.entries()) expect(await readState(game, { frame })).toEqual(state);
    for (const [key, state] of bySystem) {
      const [frame, system] = key.split(' ');
      const { to } = await game.changes({ frame: Number(frame), system });
      expect(await readState(game, { moment: to.moment })).toEqual(state);
    }
  });

  test('a rewind and replay gives the same future, bit for bit', async () => {
    const { world, game } = await inspected(createLife(seed));
    const saves = [saveWorld(world)];
    run(world, FRAMES, () => saves.push(saveWorld(world)));
    const dice = new World({ seed }).random;
    for (const frame of [dice.int(1, FRAMES - 1), 0, dice.int(1, FRAMES - 1), 1]) {
      await game.seek(dice.int(0, FRAMES));
      await game.seek(frame);
      expect(saveWorld(world)).toBe(saves[frame]);
      await game.seekBy(dice.int(0, 4), 'system');
      await game.resume();
      while (world.frame < FRAMES) run(world, 1, () => expect(saveWorld(world)).toBe(saves[world.frame]));
    }
  });

  test("the reported writers equal a log kept by the game's own systems", async () => {
    const paths = {
      life: undefined,
      Sick: 'Sick',
      x: 'Spot.x',
      y: 'Spot.y',
      kind: 'Mood.kind',
      list: 'Bag.items.list',
      side: 'Side.value',
      Owes: 'Owes',
    };
    const valuesOf = (state) =>
      state && {
        life: true,
        Sick: state.Sick,
        x: state.Spot.x,
        y: state.Spot.y,
        kind: state.Mood?.kind,
        list: state.Bag?.items.list,
        side: state.Side?.value,
        Owes: state.Owes,
      };
    const log = new Map();
    let known;
    const note = (system, frame) => {
      const now = worldState(world).entities;
      for (const id of Object.keys({ ...known, ...now })) {
        for (const what of Object.keys(paths)) {
          const [before, after] = [known, now].map((entities) => valuesOf(entities[id])?.[what]);
          const values = what === 'life' ? {} : { before, after };
          if (!isDeepStrictEqual(before, after))
            log.set(`${id} ${what}`, [{ frame, system, ...values }, ...(log.get(`${id} ${what}`) ?? [])]);
        }
      }
      known = now;
    };
    const world = createLife(seed, (name) => note(name, world.frame + 1));
    known = worldState(world).entities;
    const { game } = await inspected(world);
    // What happens after the last system is what 'reap' left for the end of the frame.
    run(world, FRAMES, () => note('reap', world.frame));
    for (const id of new Set([...log.keys()].map((key) => key.split(' ')[0]))) {
      for (const [what, path] of Object.entries(paths))
        expect(await game.writes(id, path)).toMatchObject(log.get(`${id} ${what}`) ?? []);
    }
  });

  test('a recording answers as the live history did', async () => {
    const { world, game } = await inspected(createLife(seed));
    run(world, FRAMES);
    const [first] = (await game.query('Spot')).rows;
    await game.set(first.id, 'Spot.x', 5);
    const { game: recording } = await inspected(await fromRecording(await game.saveRecording()));
    const ask = async (source, frame) => {
      const state = await readState(source, { frame });
      const { groups } = await source.changes({ frame, from: 0 });
      return Promise.all([
        state,
        source.seek(frame).then(({ entities, past }) => [entities, past]),
        source.archetypes({ frame }),
        source.query(`changed(Spot) || (*, #${first.id}) || Mood.kind == wild, !isnan(*)`, {
          sort: { field: 'Spot.x' },
        }),
        source.firstMatch('isnan(Spot), Sick'),
        source.series(first.id, 'Spot.x'),
        source.writes(null, 'Tally.points'),
        source.timeline().then(({ first: oldest, last, marks, systems }) => [oldest, last, marks, systems]),
        ...groups.map(({ key }) => source.changes({ frame, from: 0, group: key })),
        ...Object.keys(state.entities).flatMap((id) =>
          ['Spot.x', 'Bag.items', 'Owes'].map((path) => source.writes(id, path)),
        ),
      ]);
    };
    for (const frame of [1, 14, FRAMES]) expect(await ask(recording, frame)).toEqual(await ask(game, frame));
  });

  test('a mirror kept by monitors is right after any seek, and no observer runs', async () => {
    const { world, game } = await inspected(createLife(seed));
    const queries = [world.query(), world.query(Mood).without(Sick), world.query(Owes), world.query(Spot, Owes(1))];
    const mirrors = queries.map((query) => {
      const mirror = [];
      query.onEnter((entity) => mirror.push(entity), { existing: true });
      query.onExit((entity) =>
        mirror.includes(entity) && query.matches(entity)
          ? mirror.splice(mirror.indexOf(entity), 1)
          : mirror.push('stray exit'),
      );
      return mirror;
    });
    const tables = new Set(world.query().archetypes());
    world.onArchetypeAdded((archetype) => tables.add(archetype));
    world.onArchetypeRemoved((archetype) => tables.delete(archetype));
    run(world, FRAMES);
    let observed = 0;
    for (const trigger of [on.spawn, on.despawn, on.add(), on.remove(), on.set()])
      world.observe(trigger, () => observed++);
    for (let i = 0; i < 40; i++) {
      await (i % 2 ? game.seekBy((i % 7) - 3, 'system') : game.seek((i * 7 + seed) % (FRAMES + 1)));
      expect(mirrors.map((mirror) => mirror.toSorted())).toEqual(queries.map((query) => query.entities().sort()));
      expect([...tables].map(({ id }) => id).sort()).toEqual(
        world
          .query()
          .archetypes()
          .map(({ id }) => id)
          .sort(),
      );
    }
    expect(observed).toBe(0);
  });
});
