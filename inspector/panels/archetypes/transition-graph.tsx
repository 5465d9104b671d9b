import { useMemo } from 'react';
import type { ArchetypeInfo } from '../../../bridge/client/index.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { useView } from '../../state/use-view.js';
import { countOf, formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { type Edge, layOutGraph, NODE_HEIGHT } from './graph-layout.js';

const MAX_EDGES = 60;
const MAX_LABEL = 36;

interface Props {
  archetypes: readonly ArchetypeInfo[];
  selected: number | undefined;
  select(id: number): void;
}

/** What all archetypes have is left out of their labels, and the rarest comes first, so that what tells them apart shows. */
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
  const holders = (name: string) => shown.filter(({ components }) => components.includes(name)).length;
  const labelOf = ({ components, shared = [] }: ArchetypeInfo) => {
    const rarestFirst = components.filter((name) => !common.includes(name)).sort((a, b) => holders(a) - holders(b));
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

/** The ways that entities have really gone between archetypes, with how many went each. */
export function TransitionGraph({ archetypes, selected, select }: Props) {
  const transitions = useView('transitions', {}).data ?? [];
  const known = new Map(archetypes.map((archetype) => [String(archetype.id), archetype]));
  const edges = transitions
    .map(({ from, to, count }) => ({ from: String(from ?? 'spawned'), to: String(to ?? 'despawned'), count }))
    .filter(({ from, to }) => [from, to].every((id) => known.has(id) || id.endsWith('spawned')))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_EDGES);
  const { labels, common } = labelsOf(archetypes, edges);
  // Only the graph's shape moves its nodes, and not the counts, which change all the time.
  const shape = JSON.stringify([labels, edges.map(({ from, to }) => `${from} ${to}`).sort()]);
  const graph = useMemo(() => {
    const [nodes, pairs]: [[string, string][], string[]] = JSON.parse(shape);
    return layOutGraph(
      new Map(nodes),
      pairs.map((pair) => ({ from: pair.split(' ')[0], to: pair.split(' ')[1] })),
    );
  }, [shape]);
  if (edges.length === 0)
    return (
      <Empty title="No transitions">
        They show here as entities are spawned, change their components, and are despawned.
      </Empty>
    );

  const nameOf = (id: string) => labels.find(([node]) => node === id)?.[1];
  return (
    <div className="transitions">
      <p className="muted">
        {common.length > 0 && `All have ${common.join(', ')}. `}
        {transitions.length > MAX_EDGES &&
          `The ${MAX_EDGES} busiest of ${formatCount(transitions.length)} transitions.`}
      </p>
      <div className="graph" style={{ width: graph.width, height: graph.height }}>
        <svg width={graph.width} height={graph.height} role="img" aria-label="Transitions between archetypes">
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="8"
            markerHeight="8"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {edges.map((edge) => {
            const { path, x, y } = graph.routeOf(edge);
            return (
              <g key={`${edge.from} ${edge.to}`}>
                <title>{`${nameOf(edge.from)} to ${nameOf(edge.to)}: ${edge.count}`}</title>
                <path
                  d={path}
                  markerEnd="url(#arrow)"
                  strokeWidth={1 + (2.5 * Math.log1p(edge.count)) / Math.log1p(edges[0].count)}
                />
                <text x={x} y={y}>
                  {formatCount(edge.count)}
                </text>
              </g>
            );
          })}
        </svg>
        {labels.map(([id, label]) => {
          const { x, y, width } = graph.boxOf(id);
          const archetype = known.get(id);
          const style = { left: x - width / 2, top: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT };
          return (
            <button
              key={id}
              type="button"
              style={style}
              title={archetype?.components.join(', ')}
              disabled={!archetype}
              aria-pressed={archetype && archetype.id === selected}
              onClick={() => archetype && select(archetype.id)}
            >
              {label}
              {archetype && <span className="muted figure">{countOf(archetype.count, 'entity', 'entities')}</span>}
            </button>
          );
        })}
      </div>
    </div>
  );
}
