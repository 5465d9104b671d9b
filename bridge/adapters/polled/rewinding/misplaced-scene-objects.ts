// A rewind does not add scene objects to a scene or remove them: the game's listeners do. This file finds the objects
// for which no listener did, so that the viewer can be warned.
import { Captured } from '../../../history/snapshots/captured.js';
import { peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { WorldCells } from '../recording/world-cells.js';
import { isInScene } from './scene-tree.js';

/** A scene object that an entity holds. */
export interface HeldSceneObject {
  readonly component: string;
  readonly slot: number;
  readonly node: object;
}

/** The scene objects that the latest snapshot found in components' fields. */
export function sceneObjectsIn<Handle>({ active }: WorldCells<Handle>): HeldSceneObject[] {
  const sceneObjects: HeldSceneObject[] = [];
  for (const { type, columns, slots } of active) {
    for (const { cells, numbers } of columns) {
      for (const slot of numbers ? [] : slots) {
        const cell = cells[slot];
        // A destroyed object can no longer be read, so it is recorded as an instance.
        const isNode = cell instanceof Captured && (cell.kind === 'described' || cell.kind === 'instance');
        if (isNode && isSceneObject(cell.source)) sceneObjects.push({ component: type.name, slot, node: cell.source });
      }
    }
  }
  return sceneObjects;
}

const counted = (count: number, one: string, many: string) => (count === 1 ? `1 ${one}` : `${count} ${many}`);

/**
 * Describes, for each component, the scene objects that are missing from the scene or wrongly still in it. `returned`
 * belong to entities that exist only in the past, and `absent` to entities that exist only in the present.
 * `componentsInScene` names the components whose objects are in a scene in the present.
 */
export function describeMisplaced(
  returned: readonly HeldSceneObject[],
  absent: readonly HeldSceneObject[],
  componentsInScene: ReadonlySet<string>,
): string[] {
  const isDestroyed = (node: object) => peek(node, 'destroyed') === true;
  const missing = returned.filter(
    ({ component, node }) => isDestroyed(node) || (componentsInScene.has(component) && !isInScene(node)),
  );
  const extra = absent.filter(({ node }) => isInScene(node) && Reflect.get(node, 'visible') !== false);
  return [...new Set([...missing, ...extra].map(({ component }) => component))].map((name) => {
    const [lacking, left] = [missing, extra].map((all) => all.filter(({ component }) => component === name).length);
    const parts = [
      lacking > 0 && `${counted(lacking, 'entity has', 'entities have')} no picture in the scene`,
      left > 0 && `${counted(left, 'later entity is', 'later entities are')} still drawn`,
    ];
    return `${name}: ${parts.filter(Boolean).join(', and ')} (add and remove pictures in the library's listeners)`;
  });
}
