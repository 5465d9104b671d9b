// A game that keeps meshes or sprites in a variable adds them to its scene by hand. So a rewind of the variable has to
// move them in and out of the scene too.

import { Captured, sameItems } from '../../history/snapshots/captured.js';
import { isObject, peek } from '../../protocol/value-shape.js';

/** A node of three.js or of PixiJS. */
interface Node {
  readonly parent?: Node | null;
  readonly children: Node[];
  add(child: Node): void;
  remove(child: Node): void;
  addChildAt?(child: Node, index: number): void;
  removeChild?(child: Node): void;
}

export const parentOf = (node: object): object | undefined => (node as Node).parent ?? undefined;

/** The record of a scene object in a variable, with the parent that it had. */
export class CapturedNode extends Captured {
  readonly parent: object | undefined;

  constructor({ kind, source, keys, values }: Captured) {
    super(kind, source, keys, values);
    this.parent = parentOf(source as object);
  }
}

/** Whether React Three Fiber or Pixi React puts a node in its scene. */
export const isMountedByReact = (node: object): boolean =>
  Object.hasOwn(node, '__r3f') || Object.hasOwn(node, '__pixireact');

const isOfPhaser = (node: object) => 'renderFlags' in node;

export const isDestroyed = (node: object): boolean =>
  isOfPhaser(node) ? peek(node, 'scene') === undefined : peek(node, 'destroyed') === true;

/** Whether a node is in a scene from which only the game can take it. */
export const isHeldByPhaser = (node: object): boolean =>
  isOfPhaser(node) && !isDestroyed(node) && Reflect.get(node, 'visible') !== false;

/** Gives a node this parent, or none. Returns the function that undoes that. */
export function moveNode(object: object, to: object | undefined, index = Infinity): () => void {
  const [node, parent, from] = [object as Node, to as Node | undefined, parentOf(object) as Node | undefined];
  const formerIndex = from?.children.indexOf(node);
  if (from) (from.removeChild ?? from.remove).call(from, node);
  if (parent?.addChildAt) parent.addChildAt(node, Math.min(index, parent.children.length));
  else if (parent) {
    parent.add(node);
    if (index < parent.children.length - 1) parent.children.splice(index, 0, parent.children.pop() as Node);
  }
  return () => void moveNode(object, from, formerIndex);
}

interface Children {
  nodes: readonly object[];
  /** For each node, the number of the first snapshot at which it is known to have been there. */
  since: readonly number[];
}

/**
 * Knows since when each child has been in the parents that variables lead to. That tells a bullet, which came into the
 * scene with its list, from scenery that a list of selected things merely points at.
 */
export class SceneParents {
  private readonly children = new WeakMap<object, Children>();
  private parents: WeakRef<object>[] = [];

  watch(parent: unknown): void {
    if (!isObject(parent) || this.children.has(parent) || !Array.isArray((parent as Node).children)) return;
    this.children.set(parent, { nodes: [], since: [] });
    this.parents.push(new WeakRef(parent));
  }

  /** Notes the children that the parents have at a snapshot. */
  note(snapshot: number): void {
    if (this.parents.some((ref) => !ref.deref())) this.parents = this.parents.filter((ref) => ref.deref());
    for (const ref of this.parents) {
      const parent = ref.deref() as Node;
      const known = this.children.get(parent) as Children;
      if (!sameItems(parent.children, known.nodes))
        this.children.set(parent, updated(known, parent.children, snapshot));
    }
  }

  /** Whether a node is known to have been in its present parent at a snapshot. */
  wasPlacedAt(node: object, snapshot: number): boolean {
    const known = this.children.get(parentOf(node) as object);
    const index = known?.nodes.indexOf(node) ?? -1;
    return index >= 0 && (known as Children).since[index] <= snapshot;
  }
}

/** Children mostly keep their order, so only those that do not are looked up. */
function updated(known: Children, nodes: readonly object[], snapshot: number): Children {
  const skipped = new Map<object, number>();
  let next = 0;
  const since = nodes.map((node) => {
    for (; next < known.nodes.length && known.nodes[next] !== node; next++)
      skipped.set(known.nodes[next], known.since[next]);
    return next < known.nodes.length ? known.since[next++] : (skipped.get(node) ?? snapshot);
  });
  return { nodes: [...nodes], since };
}
