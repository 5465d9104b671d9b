// Copies scene objects for cloned entities. three.js and PixiJS are never imported: their objects are recognised by
// shape.
import { giveState, stateOfScene } from '../../../history/scene-changes.js';

interface Node {
  readonly parent?: Node | null;
  readonly children: Node[];
  userData?: object;
  clone?(): Node;
  add?(child: Node): void;
  addChild?(child: Node): void;
  removeFromParent?(): void;
  traverse?(visit: (node: Node) => void): void;
}

/** The properties that make up a PixiJS object's appearance, besides those that history records. */
const PIXI_APPEARANCE = 'texture text style anchor pivot skew tint blendMode zIndex label'.split(' ');

/**
 * three.js clones `userData` through JSON, which fails if a game keeps its entity there. So it is set aside meanwhile.
 */
function copyThree(original: Node): Node | undefined {
  const data = new Map<Node, object | undefined>();
  original.traverse?.((node) => data.set(node, node.userData));
  try {
    for (const node of data.keys()) node.userData = {};
    const [copy, values] = [original.clone?.(), data.values()];
    copy?.traverse?.((node) => Object.assign(node.userData ?? {}, values.next().value));
    return copy;
  } finally {
    for (const [node, userData] of data) Object.assign(node, { userData });
  }
}

function copyPixi(original: Node): Node {
  const copy = original.clone?.() ?? new (original.constructor as new () => Node)();
  for (const key of PIXI_APPEARANCE) if (key in original) Reflect.set(copy, key, Reflect.get(original, key));
  // A subclass's constructor may have made the first children already.
  for (const child of original.children.slice(copy.children.length)) copy.addChild?.(copyPixi(child));
  placeLike(copy, original);
  return copy;
}

/** A copy that is in no scene yet, if one can be made. */
export function copySceneObject(original: object): object | undefined {
  try {
    if ('isObject3D' in original) return copyThree(original as unknown as Node);
    return 'toGlobal' in original ? copyPixi(original as unknown as Node) : undefined;
  } catch {
    // Its constructor needs arguments.
    return undefined;
  }
}

/** Gives `object` the position, rotation and other recorded fields of `original`. */
export function placeLike(object: object, original: object): void {
  giveState(object, original, new Map(stateOfScene(original)?.entries()));
}

export const parentOf = (object: object): object | undefined => (object as Node).parent ?? undefined;

export function addTo(parent: object, object: object): void {
  ((parent as Node).addChild ?? (parent as Node).add)?.call(parent, object as Node);
}

export function takeOut(object: object): void {
  (object as Node).removeFromParent?.();
}

/** An object that reads like `original`, is in no scene, and whose methods do nothing. */
export function dummyFor(original: object): object {
  const dummy = Object.create(original);
  for (let owner = original; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (typeof value === 'function' && key !== 'constructor')
        Object.defineProperty(dummy, key, { value: () => dummy, configurable: true, writable: true });
  return dummy;
}
