import { component, type Entity, event, t, tag } from 'tickscope';
import { ITEMS } from '../shared/components.js';

export const Monster = tag('Monster');
/** A blow deals from half of `power` to all of it. */
export const Fighter = component('Fighter', { power: t.u8({ default: 1, min: 1, max: 50 }) });
/** The ticks that a step and a blow take, and how many are left until the creature can act again. */
export const Pace = component('Pace', {
  step: t.u8({ default: 16, min: 1, max: 60 }),
  blow: t.u8({ default: 60, min: 1, max: 120 }),
  wait: t.u8(),
});
/** The next step. It is a blow if an enemy stands there. */
export const Intent = component('Intent', { dx: t.i8({ min: -1, max: 1 }), dy: t.i8({ min: -1, max: 1 }) });
/** Where a creature is walking to. For a monster, that is where it last saw the hero. */
export const Destination = component('Destination', { x: t.i16(), y: t.i16() });
/** The item that the hero uses in this frame. */
export const Using = component('Using', { item: t.enum(['potion', 'scroll']) });
/** Lies on the floor until the hero steps on it. */
export const Loot = component('Loot', { item: t.enum(ITEMS), count: t.u16({ default: 1 }) });

/** Emitted on a creature that steps into an enemy. */
export const Attack = event<{ target: Entity }>('Attack');
