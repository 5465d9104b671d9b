import type { ArchetypeInfo } from '../../../bridge/client/index.js';
import { countOf, formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { NODE_HEIGHT } from './graph-layout.js';
import { MAX_EDGES, useTransitionsModel } from './use-transitions-model.js';

interface Props {
  archetypes: readonly ArchetypeInfo[];
  selected: number | undefined;
  select(id: number): void;
}

/** A graph of the moves that entities have made between archetypes, with a count on each edge. */
export function TransitionGraph({ archetypes, selected, select }: Props) {
  const { edges, total, labels, common, known, graph } = useTransitionsModel(archetypes);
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
        {total > MAX_EDGES && `The ${MAX_EDGES} busiest of ${formatCount(total)} transitions.`}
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
