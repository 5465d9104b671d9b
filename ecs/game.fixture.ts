import { component, relation, resource, shared, t, tag } from 'tickscope';

export const Position = component('Position', { x: t.f32(), y: t.f32() });
export const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
export const Health = component('Health', { hp: t.i32({ default: 100, min: 0, max: 100 }) });
export const Extra = component('Extra', { value: t.object() });
export const Frozen = tag('Frozen');
export const Enemy = tag('Enemy');
export const Boss = tag('Boss');
export const Likes = relation('Likes');
export const Owns = relation('Owns', { data: { count: t.u8({ default: 1 }) } });
export const Team = shared('Team', t.enum(['red', 'blue']));
export const Score = resource('Score', { points: t.i32() });
export const Everything = component('Everything', {
  f32: t.f32(),
  f64: t.f64(),
  i8: t.i8(),
  i16: t.i16(),
  i32: t.i32(),
  u8: t.u8(),
  u16: t.u16(),
  u32: t.u32(),
  bool: t.bool(),
  string: t.string(),
  enum: t.enum(['idle', 'walking']),
  color: t.color(),
  entity: t.entity(),
  object: t.object(),
});

/** What `run` throws, as "code: message". */
export function failure(run) {
  try {
    run();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return 'nothing was thrown';
}
