import { useMemo } from 'react';
import type { ArchetypeInfo } from '../../../bridge/client/index.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { useView } from '../../state/use-view.js';
import type { Edge } from './graph-layout.js';
import { layOutGraph } from './graph-layout.js';

export const MAX_EDGES = 60;
const MAX_LABEL = 36;

/** Labels that show how archetypes differ: they leave out the components that all have, and list the rarest first. */
function labelsOf(
  archetypes: readonly ArchetypeInfo[],
  edges: readonly Edge[],
): { labels: [string, string][]; common: string[] } {
  const ids = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const shown = archetypes.filter(({ id }) => ids.has(String(id)));
  const common =
    shown.length > 1
      ? shown[0].components.filter((name) => shown.every(({ components }) => components.includes(name)))
      : [];
  const countWith = (name: string) => shown.filter(({ components }) => components.includes(name)).length;
  const labelOf = ({ components, shared = [] }: ArchetypeInfo) => {
    const rarestFirst = components.filter((name) => !common.includes(name)).sort((a, b) => countWith(a) - countWith(b));
    const own = [...shared.map(withReadableIds), ...rarestFirst].join(', ');
    const text =
      own === '' ? (common.length > 0 ? 'Just those' : 'No components') : common.length > 0 ? `+ ${own}` : own;
    return text.length > MAX_LABEL ? `${text.slice(0, MAX_LABEL - 1)}…` : text;
  };
  const ends = ['spawned', 'despawned'].filter((end) => ids.has(end)).map((end): [string, string] => [end, end]);
  return {
    labels: [...ends, ...shown.map((archetype): [string, string] => [String(archetype.id), labelOf(archetype)])],
    common,
  };
}

/** The busiest transitions between `archetypes`, laid out as a graph. */
export function useTransitionsModel(archetypes: readonly ArchetypeInfo[]) {
  const transitions = useView('transitions', {}).data ?? [];
  const known = new Map(archetypes.map((archetype) => [String(archetype.id), archetype]));
  const edges = transitions
    .map(({ from, to, count }) => ({ from: String(from ?? 'spawned'), to: String(to ?? 'despawned'), count }))
    .filter(({ from, to }) => [from, to].every((id) => known.has(id) || id.endsWith('spawned')))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_EDGES);
  const { labels, common } = labelsOf(archetypes, edges);
  // The counts change all the time, so the layout is redone only when the nodes or edges change.
  const shape = JSON.stringify([labels, edges.map(({ from, to }) => `${from} ${to}`).sort()]);
  const graph = useMemo(() => {
    const [nodes, pairs]: [[string, string][], string[]] = JSON.parse(shape);
    return layOutGraph(
      new Map(nodes),
      pairs.map((pair) => ({ from: pair.split(' ')[0], to: pair.split(' ')[1] })),
    );
  }, [shape]);
  return { edges, total: transitions.length, labels, common, known, graph };
}
