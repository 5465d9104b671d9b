import type { Entity, World } from 'tickscope';
import type { Picture } from './kit.js';
import { COLORS, nameOf, type Sheet, type Spot, write } from './pen.js';

const GAP = 8;
const ROW = 24;
const LINE = 14;
const MIN_COLUMNS = 4;

/** The share of the way to its place that a row goes in each drawing. */
const GLIDE = 0.12;

/** Makes the view that draws each archetype as a table. A row glides to its place, so that a move can be followed. */
export function tablesView(): (sheet: Sheet, world: World, picture: Picture) => Spot[] {
  let drawn = new Map<Entity, Spot>();
  // An emptied table stays, as it does in the world.
  const seen = new Set<number>();
  return ({ pen, width, height, selected }, world, picture) => {
    const all = world.query().archetypes();
    for (const { id, count } of all) if (count > 0) seen.add(id);
    const tables = all.filter(({ id }) => seen.has(id));
    const span = (width - GAP) / Math.max(MIN_COLUMNS, tables.length);
    const heading = Math.max(4, ...tables.map(({ components }) => components.length)) * LINE + GAP * 1.5;
    const size = { halfWidth: (span - GAP) / 2 - 4, halfHeight: ROW / 2 - 2 };

    const spots = new Map<Entity, Spot>();
    for (const [i, { components, count, entities }] of tables.entries()) {
      const left = GAP + i * span;
      pen.fillStyle = COLORS.raised;
      pen.beginPath();
      pen.roundRect(left, GAP, span - GAP, height - 2 * GAP, 6);
      pen.fill();
      pen.fillStyle = COLORS.line;
      pen.fillRect(left, GAP + heading, span - GAP, 1);
      for (const [line, { name }] of components.entries())
        write(pen, name, left + GAP, 2 * GAP + 5 + line * LINE, {
          align: 'left',
          weight: 600,
          color: COLORS.accent,
          maxWidth: span - 3 * GAP,
        });
      const [x, firstY] = [left + (span - GAP) / 2, GAP + heading + 4 + ROW / 2];
      if (count === 0) write(pen, 'empty', x, firstY, { color: COLORS.muted });
      for (const [row, entity] of entities.subarray(0, count).entries()) {
        const y = firstY + row * ROW;
        const from = drawn.get(entity) ?? { x, y };
        spots.set(entity, { entity, x: from.x + (x - from.x) * GLIDE, y: from.y + (y - from.y) * GLIDE, ...size });
      }
    }
    for (const { entity, x, y, halfWidth, halfHeight } of spots.values()) {
      Object.assign(pen, { fillStyle: COLORS.line, strokeStyle: COLORS.text, lineWidth: 1.5 });
      pen.beginPath();
      pen.roundRect(x - halfWidth, y - halfHeight, halfWidth * 2, halfHeight * 2, 4);
      pen.fill();
      if (entity === selected) pen.stroke();
      write(pen, nameOf(world, entity), x - halfWidth + 6, y, { align: 'left', weight: 600 });
      write(pen, picture.label?.(entity) ?? '', x + halfWidth - 6, y, { align: 'right', color: COLORS.muted });
    }
    drawn = spots;
    return [...spots.values()];
  };
}
