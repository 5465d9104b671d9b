import { createElement as h, useState } from 'react';
import { fromKoota } from 'tickscope/koota';
import { describe, expect, test } from 'vitest';
import { mount, play } from '../conformance/play.fixture.js';
import { KOOTAS } from './versions.fixture.js';

describe.each(KOOTAS)('koota $version', ({ version, koota, hooks, createWorld }) => {
  const { trait, relation, ordered } = koota;
  const [Health, Bag, Dying, Score] = [trait({ hp: 9 }), trait(() => ({ gold: 0 })), trait(), trait({ points: 0 })];
  const [Hunts, Owes] = [relation({ exclusive: true }), relation({ store: { gold: 0 } })];
  const Hunters = ordered(Hunts);
  const hasPairHooks = version === '0.6.6';

  function story(world) {
    const [hero, wolf, bear] = [world.spawn(Health, Bag), world.spawn(Hunters), world.spawn(Hunters)];
    let cub;
    const steps = [
      () => hero.set(Health, { hp: 5 }),
      () => hero.add(Dying, Hunts(wolf)),
      () => hero.add(Owes(wolf, { gold: 1 }), Owes(bear, { gold: 2 })),
      () => world.set(Score, { points: 3 }),
      () => hero.add(Hunts(bear)),
      () => hero.set(Owes(bear), { gold: 7 }),
      () => hero.set(Bag, { gold: 4 }),
      () => {
        cub = world.spawn(Health, Hunts(bear));
      },
      () => hero.remove(Owes(wolf), Dying),
      () => world.add(Dying, Owes(wolf, { gold: 1 })),
      () => hero.remove(Health, Hunts(bear), Owes(bear)),
      () => [cub.destroy(), world.set(Owes(wolf), { gold: 2 })],
      () => world.remove(Score),
    ];
    return { hero, wolf, bear, steps };
  }

  test('every React hook shows the rewound state', async () => {
    const use = await hooks();
    const world = createWorld(Score);
    const { hero, wolf, bear, steps } = story(world);
    const useEffected = (target, kind) => {
      const [value, setValue] = useState();
      use.useTraitEffect(target, kind, (now) => setValue(JSON.stringify(now)));
      return value && JSON.parse(value);
    };
    const sorted = (...terms) => [...world.query(...terms).sort()];
    // Each hook, with what it should show.
    const views = [
      [() => use.useTrait(hero, Health), () => hero.get(Health)],
      [() => use.useTrait(hero, Bag), () => hero.get(Bag)],
      [() => use.useTrait(world, Score), () => world.get(Score)],
      [() => use.useTrait(bear, Hunters)?.slice(), () => bear.get(Hunters).slice()],
      [() => use.useTag(hero, Dying), () => hero.has(Dying)],
      [() => use.useTag(world, Dying), () => world.has(Dying)],
      [() => use.useHas(hero, Health), () => hero.has(Health)],
      [() => use.useTarget(hero, Hunts), () => hero.targetFor(Hunts)],
      [() => use.useTarget(hero, Owes), () => hero.targetFor(Owes)],
      [() => use.useTargets(hero, Owes), () => hero.targetsFor(Owes)],
      [() => use.useTargets(world, Owes), () => (world.has(Dying) ? [wolf] : [])],
      [() => useEffected(hero, Health), () => hero.get(Health)],
      [() => useEffected(world, Score), () => world.get(Score)],
      [() => [...use.useQuery(Health)], () => sorted(Health)],
      [() => [...use.useQuery(Health, Hunts(bear))], () => sorted(Health, Hunts(bear))],
      [() => use.useQueryFirst(Health, koota.Not(Dying)), () => sorted(Health, koota.Not(Dying))[0]],
      ...(hasPairHooks
        ? [
            [() => use.useTrait(hero, Owes(bear)), () => hero.get(Owes(bear))],
            [() => use.useTrait(world, Owes(wolf)), () => world.get(Owes(wolf))],
            [() => use.useHas(hero, Hunts(bear)), () => hero.has(Hunts(bear))],
            [() => use.useHas(hero, Owes('*')), () => hero.has(Owes('*'))],
          ]
        : []),
    ];
    const text = (value, i) => `${i}: ${JSON.stringify(value)}`;
    const { game, run } = await play(
      (options) => fromKoota(koota, world, options),
      (frame) => steps[frame - 1](),
    );
    run(steps.length);
    // The views are younger than every frame, so their queries are too.
    const shown = views.map(([useIt], i) => h(() => text(useIt(), i)));
    const during = await mount(h(use.WorldProvider, { world }, ...shown));
    for (const frame of [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 8, 2, 'now', 3, 11, 6, 0, 9, 'now'])
      expect([frame, await during(() => game.seek(frame))]).toEqual([
        frame,
        views.map(([, read], i) => text(read(), i)),
      ]);
  });

  test("a React hook is told, and the game's lone onRemove for the same trait is not", async () => {
    const use = await hooks();
    const world = createWorld();
    const hero = world.spawn();
    let score = 0;
    world.onRemove(Dying, () => score++);
    const during = await mount(
      h(
        use.WorldProvider,
        { world },
        h(() => String(use.useTag(hero, Dying))),
      ),
    );
    const { game, run } = await play(
      (options) => fromKoota(koota, world, options),
      () => hero.add(Dying),
    );
    expect([await during(() => run(1)), await during(() => game.seek(0)), score]).toEqual([['true'], ['false'], 0]);
    expect(await during(() => game.seek('now'))).toEqual(['true']);
  });

  test("telling the hooks leaves the game's Added, Removed and Changed queries as they were", async () => {
    const use = await hooks();
    const modifiers = [koota.createAdded(), koota.createRemoved(), koota.createChanged()];
    const world = createWorld(Score);
    const { hero, steps } = story(world);
    const Bar = () => String([use.useTrait(hero, Health)?.hp, use.useTag(hero, Dying), use.useTargets(hero, Owes)]);
    const during = await mount(h(use.WorldProvider, { world }, h(Bar)));
    const seen = [];
    const { game, run } = await play(
      (options) => fromKoota(koota, world, options),
      (frame) => {
        steps[frame - 1]();
        if (frame % 3 === 0)
          seen[frame] = modifiers.flatMap((of) => [Health, Dying, Owes].map((kind) => [...world.query(of(kind))]));
      },
    );
    await during(() => run(12));
    const first = [...seen];
    expect(first.flat(2).length).toBeGreaterThan(5);
    for (const frame of [10, 7, 4, 2, 0]) {
      await during(() => game.seek(frame));
      await during(() => game.step(12 - frame));
      expect(seen).toEqual(first);
    }
  });
});
