// Compiled, never run: it passes when every type below is exactly what it is said to be, and every marked line is an error.
import {
  type Archetype,
  anyOf,
  component,
  event,
  Name,
  on,
  optional,
  read,
  relation,
  resource,
  shared,
  t,
  tag,
  World,
} from 'tickscope';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [never]): void;
};

const Position = component('Position', { x: t.f32(), y: t.f64() });
const Look = component('Look', {
  pose: t.enum(['idle', 'run']),
  shown: t.bool(),
  items: t.object<string[]>({ default: [] }),
});
const Frozen = tag('Frozen');
const Owns = relation('Owns', { data: { count: t.u8() } });
const Team = shared('Team', t.enum(['red', 'blue']));
const Score = resource('Score', { points: t.i32() });
const Cache = resource<Map<string, number>>('Cache');
const Hit = event<{ damage: number }>('Hit');
const world = new World();
const entity = world.spawn(Name('a'), Position({ x: 1 }), Frozen, Team('red'));

typeOf(world.get(entity, Look).pose).is<'idle' | 'run'>();
typeOf(world.get(entity, Look).items).is<string[]>();
typeOf(world.get(entity, Name).value).is<string>();
typeOf(world.get(entity, Owns(entity)).count).is<number>();
typeOf(world.get(entity, Team).value).is<'red' | 'blue'>();
typeOf(world.resource(Score).points).is<number>();
typeOf(world.resource(Cache)).is<Map<string, number>>();
typeOf(world.query(Position).readField(Position, 'y')).is<Float64Array>();
world.observe(Hit, (_, hit) => typeOf(hit.damage).is<number>());
world.observe(on.set(Look), (_, { before }) => typeOf(before.shown).is<boolean>());
world.spawnMany(1, Frozen, Position({ x: 1 }), Look, (_, pos, look, index) =>
  typeOf([pos.x, look.items.length, index]).is<number[]>(),
);

const query = world
  .query(Frozen, Position, Owns(entity), anyOf(Team, Name), optional(read(Look)), Team('red'))
  .without(Name);
query.each((_, pos, look) => {
  pos.x += 1;
  typeOf(look?.shown).is<boolean | undefined>();
  // @ts-expect-error: it may be absent
  look.shown;
  // @ts-expect-error: it is read-only
  if (look) look.shown = true;
});
query.eachTable((_, pos, look, archetype) => {
  typeOf(pos.x).is<Float32Array>();
  typeOf(archetype).is<Archetype>();
  // @ts-expect-error: it is read-only
  if (look) look.shown[0] = 1;
});
// @ts-expect-error: a monitor may not write
query.onEnter((_, pos) => pos.x++);
// @ts-expect-error: get is read-only
world.get(entity, Position).x = 1;
// @ts-expect-error: no such field
world.set(entity, Position, { z: 1 });
// @ts-expect-error: not one of the enum's choices
Look({ pose: 'fly' });
// @ts-expect-error: not one of the enum's choices
t.enum(['a'], { default: 'b' });
// @ts-expect-error: not one of the teams
Team('green');
// @ts-expect-error: the event needs its data
world.emit(Hit);
// @ts-expect-error: a tag has no values
read(Frozen);
// @ts-expect-error: a resource is not a component
world.spawn(Score);
// @ts-expect-error: the check itself can fail
typeOf(1 as number).is<string>();
