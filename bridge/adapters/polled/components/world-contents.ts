import { isPlainObject } from '../../../from-runtime.js';
import { peek } from '../../../protocol/value-shape.js';
import { AosLayout } from './aos-layout.js';
import type { ComponentType, Resource } from './component-type.js';
import { SoaLayout } from './soa-layout.js';

/** The groups of fields and the arrays that lead to a nested field, such as `Body.size` for `Body.size.x`. */
function groupsOn(store: unknown, path: string): unknown[] {
  const groups = [store];
  for (const key of path.split('.').slice(0, -1)) {
    const group = groups[groups.length - 1];
    if (isPlainObject(group) || Array.isArray(group)) groups.push(peek(group, key));
  }
  return groups;
}

/** Where a world keeps its values (each component's store and arrays, and each resource's value), and their names. */
export function worldContents(types: readonly ComponentType[], resources: readonly Resource[]) {
  const objects: unknown[] = [];
  for (const { source, layout } of types) {
    objects.push(source);
    if (!(layout instanceof SoaLayout)) continue;
    for (const column of layout.columns) {
      if (column.name.includes('.')) objects.push(...groupsOn(source, column.name));
      if ('cells' in column) objects.push(column.cells());
      else if (isPlainObject(source)) objects.push(peek(source, column.name));
    }
  }
  for (const { type, slot } of resources)
    if (type.layout instanceof AosLayout) objects.push(type.layout.accessor.get(slot));
  return { objects, components: types.map(({ name }) => name), resources: resources.map(({ type }) => type.name) };
}
