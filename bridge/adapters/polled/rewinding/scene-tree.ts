import { peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';

/** A parent of three.js or of PixiJS. */
type Parent = Partial<Record<'add' | 'remove' | 'addChild' | 'removeChild', (child: object) => unknown>>;

/** Whether a scene object is attached: Phaser's objects then have a `scene`, and the others a `parent`. */
export const isInScene = (node: unknown): boolean =>
  isSceneObject(node) && Boolean(peek(node, 'parent') ?? peek(node, 'scene'));

/**
 * Gives each `to` the place in the scene that a listener has just given its `from`. An object may be both: the listener
 * may have taken it from a pool for one entity, while it is the recorded object of another.
 */
export function handOver(swaps: readonly { readonly from: object; readonly to: object }[]): void {
  const [given, wanted] = [new Set(swaps.map(({ from }) => from)), new Set(swaps.map(({ to }) => to))];
  const places = swaps.map(({ from, to }) => {
    const parent = peek(from, 'parent') as Parent | null | undefined;
    const moves = given.has(to) || parent !== peek(to, 'parent');
    // A Phaser pool leaves its objects in the scene, and marks those in use.
    const activates = peek(from, 'active') === true && (given.has(to) || peek(to, 'active') === false);
    return { from, to, parent: moves ? parent : undefined, activates };
  });
  for (const { from, to, parent, activates } of places) {
    if (parent && parent !== peek(to, 'parent')) (parent.addChild ?? parent.add)?.call(parent, to);
    if (activates) Reflect.set(to, 'active', true);
    if (wanted.has(from)) continue;
    if (parent) (parent.removeChild ?? parent.remove)?.call(parent, from);
    if (activates) Reflect.set(from, 'active', false);
  }
}
