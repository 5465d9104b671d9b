import { component, type Entity, type Relation, t } from 'tickscope';

/** The size of the picture, in the units of `Position`. y grows downwards. */
export const FIELD = { width: 100, height: 50 };

/** Where the picture draws an entity. */
export const Position = component('Position', { x: t.f32({ default: 50 }), y: t.f32({ default: 25 }) });

/** How the picture draws an entity. One that lacks this or a `Position` is not drawn. */
export const Look = component('Look', {
  shape: t.enum(['ball', 'box', 'ship', 'star', 'ring']),
  color: t.color({ default: 0x6aa8ff }),
});

/** What a lesson's world can tell its picture. The picture is outside the world, and only reads it. */
export interface Picture {
  /** `tables` draws each archetype as a table of rows, in place of the field. */
  view: 'field' | 'tables';
  /** Whether each entity's other components are named under it. */
  listsComponents: boolean;
  /** The y of a floor to draw. */
  floor?: number;
  /** The relations to draw as arrows: the first solid, and the others dashed. */
  arrows: Relation[];
  /** The entities to draw with a glow. */
  readonly glowing: Set<Entity>;
  /** A line of text for the top left corner. */
  caption?: () => string;
  /** More to say after an entity's name. */
  label?: (entity: Entity) => string;
}

/** What a `world.ts` may export as `settings`. */
export interface Settings {
  /** Default false. */
  paused?: boolean;
  /** Default 60. Fewer make each step large enough to see. */
  framesPerSecond?: number;
}
