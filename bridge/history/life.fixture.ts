import { ChildOf, component, Name, relation, resource, shared, signal, t, tag, World } from 'tickscope';

export const Spot = component('Spot', { x: t.f32(), y: t.f64() });
export const Mood = component('Mood', {
  level: t.u8(),
  kind: t.enum(['calm', 'wild']),
  awake: t.bool(),
  friend: t.entity(),
});
const Bag = component('Bag', { items: t.object({ default: () => ({ list: [], seen: new Map() }) }) });
const Beacon = signal('Beacon', { beam: t.i16() });
export const Sick = tag('Sick');
export const Owes = relation('Owes', { data: { amount: t.i32() } });
const Side = shared('Side', t.u8());
const Tally = resource('Tally', { points: t.i32() });
const Diary = resource('Diary');

/** What a game sees of one entity, in the form that a client reads. */
function entityState(world, entity) {
  const plain = (values) => structuredClone({ ...values });
  const entries = world.componentsOf(entity).map((type) => {
    if (type.name.startsWith('Side')) return ['Side', plain(world.get(entity, Side))];
    if (type.kind === 'relation')
      return [
        type.name,
        Object.fromEntries(
          world.targets(entity, type).map((target) => [target, plain(world.get(entity, type(target)))]),
        ),
      ];
    const values = plain(world.get(entity, type));
    return [type.name, type === Mood ? { ...values, friend: values.friend ? String(values.friend) : null } : values];
  });
  return Object.fromEntries(entries);
}

/** A deep copy of all that a game can see of its world. */
export function worldState(world) {
  const entities = Object.fromEntries(
    world
      .query()
      .entities()
      .map((entity) => [entity, entityState(world, entity)]),
  );
  return {
    entities,
    resources: { Tally: { ...world.resource(Tally) }, Diary: structuredClone(world.resource(Diary)) },
  };
}

/** The same, read through a client. */
export async function readState(game, at) {
  const { rows } = await game.query('?Name, ?Spot, ?Mood, ?Bag, ?Beacon, ?Sick, ?Owes, ?Side, ?ChildOf', {
    ...at,
    limit: 10_000,
  });
  return {
    entities: Object.fromEntries(rows.map(({ id, components }) => [id, components])),
    resources: (await game.resources(at)).values,
  };
}

/**
 * A random game whose future depends on all that a rewind has to restore: ids, row order, pairs, objects changed in
 * place, resources, the random generator, change filters, signals and `every`. `after` is called as each system ends.
 */
export function createLife(seed, after = () => {}) {
  const world = new World({ seed, capacity: 0 });
  const { random } = world;
  const all = world.query();
  const chance = (share) => random.next() < share;
  const anyone = () => all.entities()[random.int(0, all.count() - 1)];
  const born = () =>
    world.spawn(
      Spot({ x: random.next() }),
      ...[Mood, Bag, Beacon, Name('N'), Side(random.int(0, 1))].filter(() => chance(0.5)),
    );
  const system = (name, run, options) =>
    world.system(
      name,
      (dt) => {
        run(dt);
        after(name, world);
      },
      options,
    );
  world.setResource(Diary, { lines: [] });
  world.resource(Tally);
  for (let i = 0; i < 6; i++) born();

  system('breed', () => {
    while (all.count() < 4 || chance(0.5)) {
      const other = anyone();
      const child = born();
      if (other && chance(0.3)) world.add(child, ChildOf(other));
    }
  });
  system('wander', (dt) => {
    world
      .query(Spot)
      .without(Sick)
      .each((_, spot) => {
        if (chance(0.7)) spot.x += random.range(-1, 1) * dt;
        if (chance(0.05)) spot.y = [NaN, -0, 0, Infinity][random.int(0, 3)];
      });
  });
  system('feel', () => {
    world.query(Mood).each((entity, mood) => {
      if (chance(0.4))
        Object.assign(mood, {
          level: random.int(0, 3),
          kind: chance(0.5) ? 'calm' : 'wild',
          awake: chance(0.5),
          friend: anyone(),
        });
      if (chance(0.2)) world[chance(0.5) ? 'add' : 'remove'](entity, Sick);
      if (chance(0.1)) world.add(entity, Side(random.int(0, 2)));
    });
    world.query(Beacon).eachTable((count, { beam }) => chance(0.5) && beam[random.int(0, count - 1)]++);
  });
  system('trade', () => {
    const [debtor, lender] = [anyone(), anyone()];
    if (chance(0.6)) world.add(debtor, Owes(lender, { amount: random.int(1, 9) }));
    else if (chance(0.3)) world.remove(debtor, Owes);
    if (chance(0.3)) world.set(lender, Spot, { x: world.sources(lender).length });
    if (!world.has(lender, Bag)) return;
    const { list, seen } = world.get(lender, Bag).items;
    if (chance(0.7)) list.push({ from: debtor });
    else list.shift();
    seen.set(debtor % 3, world.frame);
  });
  system(
    'count',
    (dt) => {
      const counts = [all.changed(Mood), all.added(Sick), all.removed(Owes), all.active(Beacon)].map((query) =>
        query.count(),
      );
      world.resource(Tally).points += counts.reduce((sum, count, i) => sum + count * 10 ** i, Math.round(dt * 60));
      world.resource(Diary).lines[world.frame % 3] = counts.join();
    },
    { every: 2 },
  );
  system('reap', () => {
    if (chance(0.4)) world.despawn(anyone());
    if (chance(0.2) && !all.isEmpty()) world.despawnLater(anyone());
    if (chance(0.05)) world.compact();
  });
  return world;
}
