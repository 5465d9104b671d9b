import { type Entity, read, type World } from 'tickscope';
import { FIELD, Look, type Picture, Position } from './kit.js';
import { COLORS, nameOf, type Sheet, type Spot, write } from './pen.js';
import { drawArrow, drawShape } from './shapes.js';

const RADIUS = 2.5;
const MARGIN = 8;
const PLAIN = ['Name', 'Position', 'Look'];

function drawGround({ pen, width, height }: Sheet, floor: number | undefined): void {
  pen.fillStyle = COLORS.line;
  for (let x = (width / 2) % 24; x < width; x += 24)
    for (let y = (height / 2) % 24; y < height; y += 24) pen.fillRect(x, y, 1, 1);
  if (floor !== undefined) pen.fillRect(0, floor, width, height - floor);
}

function drawGlow(pen: CanvasRenderingContext2D, { x, y }: Spot, reach: number): void {
  const glow = pen.createRadialGradient(x, y, 0, x, y, reach);
  glow.addColorStop(0.2, '#ff8a3cee');
  glow.addColorStop(1, '#ff5a2a00');
  pen.fillStyle = glow;
  pen.fillRect(x - reach, y - reach, reach * 2, reach * 2);
}

/** Draws each entity that has a `Position` and a `Look`, and gives where. */
export function drawField(sheet: Sheet, world: World, picture: Picture): Spot[] {
  const { pen, width, height, selected } = sheet;
  const scale = Math.max(0.1, Math.min((width - 2 * MARGIN) / FIELD.width, (height - 2 * MARGIN) / FIELD.height));
  const [left, top] = [(width - FIELD.width * scale) / 2, (height - FIELD.height * scale) / 2];
  const radius = RADIUS * scale;
  const reach = radius * 1.25 + 4;
  drawGround(sheet, picture.floor === undefined ? undefined : top + picture.floor * scale + radius);

  const spots = new Map<Entity, Spot>();
  world
    .query(read(Position))
    .with(Look)
    .each((entity, { x, y }) => {
      if (Number.isFinite(x + y))
        spots.set(entity, { entity, x: left + x * scale, y: top + y * scale, halfWidth: reach, halfHeight: reach });
    });
  for (const spot of spots.values()) {
    if (picture.glowing.has(spot.entity)) drawGlow(pen, spot, radius * 3.5);
    for (const [i, relation] of picture.arrows.entries()) {
      for (const target of world.targets(spot.entity, relation).flatMap((entity) => spots.get(entity) ?? []))
        drawArrow(pen, spot, target, radius + 3, i > 0);
    }
  }
  for (const { entity, x, y } of spots.values()) {
    const look = world.get(entity, Look);
    drawShape(pen, look, x, y, radius);
    // A ring goes around something else, whose name is underneath.
    const nameY = look.shape === 'ring' ? y - radius * 1.6 - 9 : y + reach + 9;
    write(pen, `${nameOf(world, entity)} ${picture.label?.(entity) ?? ''}`.trim(), x, nameY, { weight: 600 });
    const others = world
      .componentsOf(entity)
      .map(({ name }) => name)
      .filter((name) => !PLAIN.includes(name));
    if (picture.listsComponents) write(pen, others.join(' · '), x, nameY + 14, { color: COLORS.muted });
    if (entity !== selected) continue;
    Object.assign(pen, { strokeStyle: COLORS.text, lineWidth: 1.5 });
    pen.strokeRect(x - reach, y - reach, reach * 2, reach * 2);
  }
  if (picture.caption) write(pen, picture.caption(), 12, 16, { align: 'left', color: COLORS.muted });
  return [...spots.values()];
}
