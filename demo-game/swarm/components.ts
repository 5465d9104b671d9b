import { component, resource, t, tag } from 'tickscope';

export const MIN_POPULATION = 100;
export const MAX_POPULATION = 1_000_000;
export const MAX_RADIUS = 6;

export const Position = component('Position', { x: t.f32(), y: t.f32() });
/** In arena units per second. */
export const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
export const Size = component('Size', { radius: t.f32({ default: 4, min: 1, max: MAX_RADIUS }) });
export const Paint = component('Paint', { color: t.color({ default: 0x6aa8ff }) });
export const Health = component('Health', { hp: t.f32({ default: 100, min: 0, max: 100 }) });
export const Burning = component('Burning', { secondsLeft: t.f32({ default: 2 }) });
/** Has burned and survived, and cannot catch fire again. */
export const Scorched = tag('Scorched');
/** Does not move. Nothing in the game adds it: it is there to try from the dashboard. */
export const Frozen = tag('Frozen');

export const Settings = resource('Settings', {
  population: t.u32({ default: 1000, min: MIN_POPULATION, max: MAX_POPULATION }),
  /** The chance, each second, that a particle catches fire by itself. */
  sparkChance: t.f32({ default: 0.004, min: 0, max: 1 }),
  /** The chance that fire passes on in a collision. */
  spreadChance: t.f32({ default: 0.45, min: 0, max: 1 }),
});

/** Grows with the population, so that the crowding stays the same. */
export const Arena = resource('Arena', { width: t.f32(), height: t.f32() });

export const Census = resource('Census', { born: t.u32(), died: t.u32() });
