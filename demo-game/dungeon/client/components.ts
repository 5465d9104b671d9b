import { component, resource, t } from 'tickscope';

/** The id that an entity has in the server's world. */
export const Mirror = component('Mirror', { serverId: t.f64() });
/** Where a sprite set out from, and how much of the way to its position it has come. */
export const Glide = component('Glide', {
  fromX: t.f32(),
  fromY: t.f32(),
  progress: t.f32({ default: 1, min: 0, max: 1 }),
  facing: t.enum(['east', 'west']),
});
/** Where a sprite is drawn, in tiles. Only render systems write it. */
export const Drawn = component('Drawn', { x: t.f32(), y: t.f32() });

export type StateName = 'title' | 'play' | 'gameOver';

/** The last of the stack gets the input. Those beneath it are still drawn. */
export const States = resource('States', { stack: t.object<StateName[]>({ default: ['title'] }) });
export const Connection = resource('Connection', { status: t.enum(['connecting', 'open', 'lost']) });
/** The ticks until a key that is held sends its step again. */
export const KeyRepeat = resource('KeyRepeat', { wait: t.u8() });
/** The tile in the middle of the picture. `aside` is how far the picture has made way for a menu. */
export const Camera = resource('Camera', { x: t.f32(), y: t.f32(), aside: t.f32({ default: 1, min: 0, max: 1 }) });
/** The time of flames and other idle motion. */
export const Animation = resource('Animation', { ticks: t.u32() });
