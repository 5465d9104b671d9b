import type { ComponentInfo, EntityDetails } from '../../../bridge/client/index.js';
import { valueOfField } from '../../../bridge/client/results.js';
import { shownFields } from '../../../bridge/fields/part-fields.js';
import { hasCell } from '../../export/formats.js';
import { stopComparing } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { useView } from '../../state/use-view.js';
import { formatPairs, formatValue } from '../../values/format.js';

/** An entity as text, by the name of each field, tag and relation. */
function flatten(entity: EntityDetails, infos: readonly ComponentInfo[]): Map<string, string> {
  const { components } = entity;
  const lines = infos
    .filter(({ name }) => Object.hasOwn(components, name))
    .flatMap((info): [string, string][] => {
      const { name, kind } = info;
      if (kind === 'component')
        return shownFields(info)
          .filter((field) => hasCell(entity, { component: name, field }))
          .map((field) => [`${name}.${field.name}`, formatValue(valueOfField(entity, name, field), field.kind)]);
      return [[name, kind === 'relation' ? formatPairs(components[name]) : '✓']];
    });
  return new Map(lines);
}

/**
 * A line for each field that either entity has, with the selected one's value on the left and the pinned one's on the
 * right.
 */
export function useComparisonModel(id: string, pinned: string) {
  const infos = useLive((live) => live.components);
  const [own, other] = [
    useView('entity', id === pinned ? null : { id, depth: 3, parts: true }),
    useView('entity', { id: pinned, depth: 3, parts: true }),
  ];
  const [left, right] = [own, other].map(({ data, error }) =>
    data && !error ? flatten(data, infos) : new Map<string, string>(),
  );
  const keys = [...new Set([...left.keys(), ...right.keys()])];
  return {
    other: other.data,
    fault: other.error?.message,
    lines: keys.map((key) => ({ key, left: left.get(key), right: right.get(key) })),
    stopComparing,
  };
}
