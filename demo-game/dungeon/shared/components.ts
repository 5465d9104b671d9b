import { component, relation, resource, t, tag } from 'tickscope';

/** The ticks between two steps of the hero. */
export const STEP_TICKS = 8;
export const LUNGE_TICKS = 10;
export const EFFECT_TICKS = 42;
export const SIGHT_RADIUS = 8;

export const ITEMS = ['potion', 'scroll', 'gold'] as const;
export type ItemKind = (typeof ITEMS)[number];

export const SPRITES = ['hero', 'grave', 'rat', 'bat', 'goblin', 'skeleton', 'ogre', ...ITEMS] as const;
export type SpriteKind = (typeof SPRITES)[number];

/** In whole tiles. */
export const Position = component('Position', { x: t.i16(), y: t.i16() });
export const Sprite = component('Sprite', { kind: t.enum(SPRITES) });
export const Health = component('Health', { hp: t.i16({ default: 1 }), max: t.i16({ default: 1 }) });
export const Hero = tag('Hero');
/** A blow that is being struck, and its direction. */
export const Lunge = component('Lunge', { dx: t.i8(), dy: t.i8(), ticksLeft: t.u8({ default: LUNGE_TICKS }) });
/** A number that rises from a cell. A `hit` is dealt by the hero, and a `wound` to the hero. */
export const Effect = component('Effect', {
  kind: t.enum(['hit', 'wound', 'burn', 'heal', 'gold']),
  amount: t.u16(),
  ticksLeft: t.u8({ default: EFFECT_TICKS }),
});

/** A kind of thing that can be carried. A world has one entity for each. */
export const Item = component('Item', { kind: t.enum(ITEMS) });
/** The inventory: a pair for each item of which the source has any. */
export const Carries = relation('Carries', { data: { count: t.u16({ default: 1 }) } });

/** The tiles of this floor. A client has only those that the hero has seen. */
export const Level = resource('Level', { rows: t.object<string[]>({ default: [] }) });
export const Sight = resource('Sight', { rows: t.object<string[]>({ default: [] }) });

/** One life of the hero. While `waiting`, a floor is on show and nothing in it is hostile. */
export const Quest = resource('Quest', {
  status: t.enum(['waiting', 'playing', 'over']),
  depth: t.u16({ default: 1, min: 1, max: 20 }),
  kills: t.u16(),
});

export interface LogLine {
  text: string;
  tone: 'plain' | 'good' | 'bad';
}

/** The latest messages, oldest first. */
export const Log = resource('Log', { lines: t.object<LogLine[]>({ default: [] }) });
