// A rewind does not put scene objects into a scene, or take them out: the game's listeners do. This finds where none has.
import { Captured } from '../../../history/snapshots/captured.js';
import { peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { WorldCells } from '../recording/world-cells.js';
import { isInScene } from './scene-tree.js';

/** A scene object that an entity holds. */
export interface Picture {
  readonly component: string;
  readonly slot: number;
  readonly node: object;
}

/** The scene objects that the latest snapshot found in components' fields. */
export function picturesIn<Handle>({ active }: WorldCells<Handle>): Picture[] {
  const pictures: Picture[] = [];
  for (const { type, columns, slots } of active) {
    for (const { cells, numbers } of columns) {
      for (const slot of numbers ? [] : slots) {
        const cell = cells[slot];
        // One that has been destroyed can no longer be read, and is kept as an instance.
        const isNode = cell instanceof Captured && (cell.kind === 'described' || cell.kind === 'instance');
        if (isNode && isSceneObject(cell.source)) pictures.push({ component: type.name, slot, node: cell.source });
      }
    }
  }
  return pictures;
}

const counted = (count: number, one: string, many: string) => (count === 1 ? `1 ${one}` : `${count} ${many}`);

/**
 * Says which pictures do not fit the past. `returned` are those of entities that the present lacks, `absent` those of
 * entities that the past lacks, and `shown` names the components whose objects the present has in a scene.
 */
export function describeStrays(
  returned: readonly Picture[],
  absent: readonly Picture[],
  shown: ReadonlySet<string>,
): string[] {
  const isDestroyed = (node: object) => peek(node, 'destroyed') === true;
  const missing = returned.filter(
    ({ component, node }) => isDestroyed(node) || (shown.has(component) && !isInScene(node)),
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
