import fc from 'fast-check';
import { anyOf, ChildOf, component, on, relation, t, tag, World } from 'tickscope';
import { expect, test } from 'vitest';
import { keyOf, Model } from './model.fixture.js';

const TYPES = {
  A: component('A', { n: t.i32() }),
  B: component('B', { n: t.f64() }),
  C: component('C', { n: t.object({ default: 0 }) }),
  Mark: tag('Mark'),
  Echo: tag('Echo'),
  Doom: tag('Doom'),
  Link: relation('Link', { data: { n: t.u16() } }),
  ChildOf,
};
const { A, B, C, Mark, Echo, Doom, Link } = TYPES;

const hasAny = (held, name) => [...held.keys()].some((key) => key.startsWith(`${name}>`));

/** Each query as the runtime is given it, and as a plain test. */
const QUERIES = {
  all: [(world) => world.query(), () => true],
  a: [(world) => world.query(A), (held) => held.has('A')],
  bUnmarked: [(world) => world.query(B).without(Mark), (held) => held.has('B') && !held.has('Mark')],
  either: [(world) => world.query(anyOf(C, Link)), (held) => held.has('C') || hasAny(held, 'Link')],
  justA: [(world) => world.query(A).exclusive(), (held) => held.size === 1 && held.has('A')],
  toFirst: [(world) => world.query(Link(1)), (held) => held.has('Link>1')],
  notUnderFirst: [
    (world) => world.query(ChildOf).without(ChildOf(1)),
    (held) => hasAny(held, 'ChildOf') && !held.has('ChildOf>1'),
  ],
};

const pick = fc.nat(30);
const part = fc.record({
  name: fc.constantFrom(...Object.keys(TYPES), 'A', 'B', 'Link'),
  target: pick,
  value: fc.option(fc.nat(999), { nil: undefined }),
});
const parts = fc.uniqueArray(part, { maxLength: 3, selector: ({ name }) => name });
const query = fc.constantFrom(...Object.keys(QUERIES));
const op = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const simple = fc.oneof(
  op('spawn', { adds: parts }),
  op('spawnMany', { adds: parts, count: fc.nat(4) }),
  op('change', { entity: pick, adds: parts, removes: parts }),
  op('toggle', { entity: pick, name: fc.constantFrom('A', 'Mark', 'C'), present: fc.boolean() }),
  op('set', { entity: pick, name: fc.constantFrom('A', 'B', 'C'), value: fc.nat(999) }),
  op('despawn', { entity: pick }),
  op('batch', { query, adds: parts, removes: parts }),
);
const operation = fc.oneof(
  { arbitrary: simple, weight: 12 },
  { arbitrary: op('iterate', { query, inside: fc.array(simple, { maxLength: 3 }) }), weight: 3 },
  { arbitrary: op('clear', { query }), weight: 1 },
  { arbitrary: op('compact', {}), weight: 1 },
);

/** Applies each operation to a real world and to the model. */
class Twins {
  world = new World({ capacity: 0 });
  events = [];
  dead = [];

  constructor(listening) {
    const watches = Object.fromEntries(Object.entries(QUERIES).map(([name, [, holds]]) => [name, holds]));
    this.listening = listening;
    this.model = new Model(watches, (model, id, key) => {
      if (listening && key === 'Echo') model.change(id, [{ name: 'B', value: 7 }], [{ name: 'Echo' }]);
      if (listening && key === 'Doom') model.despawn(id);
    });
    if (listening) this.listen();
  }

  listen() {
    const { world, events } = this;
    const key = ({ type, target }) => keyOf({ name: type.name, target });
    for (const kind of ['spawn', 'despawn']) world.observe(on[kind], (id) => events.push(`${id} ${kind}`));
    for (const kind of ['add', 'remove'])
      world.observe(on[kind](), (id, what) => events.push(`${id} ${kind} ${key(what)}`));
    world.observe(on.set(), (id, change) =>
      events.push(`${id} set ${key(change.component)} ${change.before.n} ${change.after.n}`),
    );
    for (const [name, [make]] of Object.entries(QUERIES)) {
      make(world).onEnter((id) => events.push(`${id} enter ${name}`));
      make(world).onExit((id) => events.push(`${id} exit ${name}`));
    }
    world.observe(on.add(Echo), (id) => world.exchange(id, { add: [B({ n: 7 })], remove: [Echo] }));
    world.observe(on.add(Doom), (id) => world.despawn(id));
  }

  entity(n) {
    const ids = [...this.model.entities.keys()];
    return ids[n % ids.length];
  }

  /** Gives pairs living targets. A parent is always older than its child, so there are no cycles. */
  resolve(list, child) {
    const ids = [...this.model.entities.keys()];
    return list.flatMap(({ name, target, value }) => {
      if (TYPES[name].kind === 'tag') return { name };
      if (TYPES[name].kind === 'component') return { name, value };
      const choices = name === 'ChildOf' && child !== undefined ? ids.slice(0, Math.max(0, ids.indexOf(child))) : ids;
      return choices.length === 0
        ? []
        : { name, target: choices[target % choices.length], value: name === 'Link' ? value : undefined };
    });
  }

  exchange({ adds, removes }, child) {
    const add = this.resolve(adds, child);
    const remove = this.resolve(removes)
      .filter(({ name }) => !add.some((other) => other.name === name))
      .map(({ name, target, value }) => ({ name, target: value % 2 ? undefined : target }));
    return { add, remove, real: { add: add.map(toReal), remove: remove.map(toReal) } };
  }

  run(step) {
    const { world, model } = this;
    const id = this.entity(step.entity);
    const selected = step.query && QUERIES[step.query][0](world);
    if (step.entity !== undefined && id === undefined) return;
    if (step.kind === 'spawn' || step.kind === 'spawnMany') {
      const adds = this.resolve(step.adds);
      const ids =
        step.kind === 'spawn' ? [world.spawn(...adds.map(toReal))] : world.spawnMany(step.count, ...adds.map(toReal));
      model.deferring(() => ids.map((each) => model.spawn(each, adds)));
    } else if (step.kind === 'change') {
      const { add, remove, real } = this.exchange(step, id);
      world.exchange(id, real);
      model.change(id, add, remove);
    } else if (step.kind === 'toggle') {
      world[step.present ? 'add' : 'remove'](id, TYPES[step.name]);
      model.change(id, step.present ? [{ name: step.name }] : [], step.present ? [] : [{ name: step.name }]);
    } else if (step.kind === 'set') {
      if (!model.isComing(id, step.name) && !model.entities.get(id)?.has(step.name)) return;
      world.set(id, TYPES[step.name], { n: step.value });
      model.set(id, step.name, step.value);
    } else if (step.kind === 'despawn') {
      world.despawn(id);
      model.despawn(id);
    } else if (step.kind === 'batch') {
      const { add, remove, real } = this.exchange(step, -1);
      const ids = selected.entities();
      selected.exchange(real);
      model.deferring(() => ids.map((each) => model.change(each, add, remove)));
    } else if (step.kind === 'clear') {
      const ids = selected.entities();
      selected.despawn();
      model.deferring(() => ids.map((each) => model.despawn(each)));
    } else if (step.kind === 'compact') {
      world.compact();
    } else {
      const expected = selected.entities();
      const visited = [];
      const visit = (each) =>
        visited.push(each) <= 4 &&
        step.inside.map((inner) => this.run({ ...inner, entity: inner.entity + visited.length || undefined }));
      model.deferring(() => selected.each(visit));
      expect(visited).toEqual(expected);
    }
  }

  compare() {
    const { world, model } = this;
    const sorted = (list) => [...list].sort();
    const stateOf = (id) =>
      world.componentsOf(id).flatMap((type) => {
        if (type.kind !== 'relation') return `${type.name} ${world.get(id, type).n ?? 0}`;
        return world.targets(id, type).map((target) => `${type.name}>${target} ${world.get(id, type(target)).n ?? 0}`);
      });
    const ids = [...model.entities.keys()];
    const real = {
      count: world.count(),
      states: ids.map((id) => sorted(stateOf(id))),
      sources: ids.map((id) => sorted(world.sources(id, Link))),
    };
    expect(real).toEqual({
      count: ids.length,
      states: ids.map((id) => sorted([...model.entities.get(id)].map((entry) => entry.join(' ')))),
      sources: ids.map((id) => sorted(ids.filter((other) => model.entities.get(other).has(`Link>${id}`)))),
    });
    const queries = Object.values(QUERIES);
    expect(queries.map(([make]) => sorted(make(world).entities()))).toEqual(
      queries.map(([, holds]) => sorted(ids.filter((id) => holds(model.entities.get(id))))),
    );
    this.dead.push(
      ...model.events.filter((event) => event.endsWith('despawn')).map((event) => Number.parseInt(event, 10)),
    );
    expect(this.dead.filter((id) => world.isAlive(id))).toEqual([]);
    const modelled = model.events.splice(0);
    if (this.listening) expect(byEntity(this.events.splice(0))).toEqual(byEntity(modelled));
  }
}

function toReal({ name, target, value }) {
  const values = value === undefined ? undefined : { n: value };
  if (target) return TYPES[name](target, values);
  return values ? TYPES[name](values) : TYPES[name];
}

/** Each entity's events in order of kind. Neighbouring events of one kind, such as two adds, may come in either order. */
function byEntity(events) {
  const runs = {};
  for (const event of events) {
    const [id, kind] = event.split(' ');
    runs[id] ??= [];
    if (runs[id].at(-1)?.kind !== kind) runs[id].push({ kind, events: [] });
    runs[id].at(-1).events.push(event);
    runs[id].at(-1).events.sort();
  }
  return runs;
}

test.each([true, false])(
  'random operations agree with a naive model (with monitors and observers: %s)',
  (listening) => {
    const check = (steps) => {
      const twins = new Twins(listening);
      for (const step of steps) {
        twins.run(step);
        twins.compare();
      }
    };
    fc.assert(fc.property(fc.array(operation, { maxLength: 40, size: 'max' }), check), { seed: 2026, numRuns: 400 });
  },
);

test('listening changes neither ids nor row order', () => {
  const check = (steps) => {
    const [quiet, heard] = [new Twins(false), new Twins(false)];
    heard.world.query().onEnter(() => {});
    heard.world.observe(on.set(), () => {});
    for (const step of steps) for (const twins of [quiet, heard]) twins.run(step);
    expect(heard.world.query().entities()).toEqual(quiet.world.query().entities());
  };
  fc.assert(fc.property(fc.array(operation, { maxLength: 60, size: 'max' }), check), { seed: 7, numRuns: 400 });
});
