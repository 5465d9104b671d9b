import { peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';

/** A parent of three.js or of PixiJS. */
type Parent = Partial<Record<'add' | 'remove' | 'addChild' | 'removeChild', (child: object) => unknown>>;

/** Whether a scene object is attached: Phaser's objects then have a `scene`, and the others a `parent`. */
export const isInScene = (node: unknown): boolean =>
  isSceneObject(node) && Boolean(peek(node, 'parent') ?? peek(node, 'scene'));

/** Gives `to` the place in the scene that a listener has just given `from`. */
export function handOver(from: object, to: object): void {
  const parent = peek(from, 'parent') as Parent | null | undefined;
  if (parent && parent !== peek(to, 'parent')) {
    (parent.addChild ?? parent.add)?.call(parent, to);
    (parent.removeChild ?? parent.remove)?.call(parent, from);
  }
  // A Phaser pool leaves its objects in the scene, and marks those in use.
  if (peek(from, 'active') === true && peek(to, 'active') === false) {
    Reflect.set(to, 'active', true);
    Reflect.set(from, 'active', false);
  }
}
