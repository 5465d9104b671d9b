import { graphlib, layout } from '@dagrejs/dagre';

export const NODE_HEIGHT = 40;

/** The width of a character of a node's label. */
const CHARACTER_PX = 6.8;

export interface Edge {
  readonly from: string;
  readonly to: string;
}

/**
 * Places nodes from left to right along their edges. It gives each node's box, and each edge's path and label position.
 */
export function layOutGraph(labels: ReadonlyMap<string, string>, edges: readonly Edge[]) {
  const graph = new graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 18,
    ranksep: 36,
    edgesep: 12,
    marginx: 12,
    marginy: 12,
  });
  for (const [id, label] of labels)
    graph.setNode(id, { width: Math.max(84, label.length * CHARACTER_PX + 22), height: NODE_HEIGHT });
  for (const { from, to } of edges) graph.setEdge(from, to, { width: 44, height: 14, labelpos: 'c' });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const boxOf = (id: string): { x: number; y: number; width: number } => graph.node(id);
  const routeOf = ({ from, to }: Edge) => {
    const { points, x, y }: { points: { x: number; y: number }[]; x: number; y: number } = graph.edge(from, to);
    // The corners are rounded with curves that run from the middle of one segment to the middle of the next.
    const bends = points.slice(1, -1).map((point, i, inner) => {
      const next = points[i + 2];
      const end = i === inner.length - 1 ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
      return `Q${point.x} ${point.y} ${end.x} ${end.y}`;
    });
    return { path: `M${points[0].x} ${points[0].y}${bends.join('')}`, x, y };
  };
  return { width, height, boxOf, routeOf };
}
