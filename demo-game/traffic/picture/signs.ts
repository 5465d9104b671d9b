import { Name, read, type World } from 'tickscope';
import { toMap, type View } from '../camera.js';
import { refusalOf } from '../cities.js';
import { Cell, City, Parked, Position, Settings } from '../components.js';
import { LIVERY_COLORS } from '../fleet.js';
import type { Grid } from '../grid.js';
import { Pointer, Viewport } from '../input.js';
import { CITY_RADIUS, siteAt } from '../sites.js';
import { dollars } from './hud.js';
import { box, fontOf, GOLD, type Pen, pill, shade, TEXT } from './pen.js';

const RIPPLE_FRAMES = 50;
const FARE_SECONDS = 0.9;
/** With smaller tiles than this, words would cover the map. */
const MIN_TILE_FOR_TEXT = 12;

/** Names each city, and sends a ripple out from a new one. The pen is in CSS pixels, here and below. */
export function drawCitySigns(pen: Pen, world: World, { left, top, tile }: View): void {
  const { width, height } = world.resource(Viewport);
  world.query(read(City), read(Cell), read(Name)).each((_, city, { column, row }, name) => {
    const [x, y] = [left + (column + 0.5) * tile, top + (row + 0.5) * tile];
    if (Math.abs(x - width / 2) > width / 2 + tile * 6 || Math.abs(y - height / 2) > height / 2 + tile * 6) return;
    const color = shade(LIVERY_COLORS[city.livery]);
    const age = (world.frame - city.foundedInFrame) / RIPPLE_FRAMES;
    if (age >= 0 && age < 1) {
      Object.assign(pen, { strokeStyle: color, lineWidth: 4, globalAlpha: 1 - age });
      pen.beginPath();
      pen.arc(x, y, tile * (2 + 4 * Math.sqrt(age)), 0, Math.PI * 2);
      pen.stroke();
      pen.globalAlpha = 1;
    }
    if (tile >= MIN_TILE_FOR_TEXT) pill(pen, name.value, TEXT, x, y + (CITY_RADIUS + 0.55) * tile + 3, color);
  });
}

/** Floats the fare above each car that has just delivered. */
export function drawFares(pen: Pen, world: World, { left, top, tile }: View): void {
  if (tile < MIN_TILE_FOR_TEXT) return;
  Object.assign(pen, { font: fontOf(11, 800), textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' });
  Object.assign(pen, { fillStyle: GOLD, strokeStyle: '#111826', lineWidth: 3 });
  world.query(read(Parked), read(Position)).each((_, { earned, seconds }, pos) => {
    const age = seconds / FARE_SECONDS;
    if (earned === 0 || age >= 1) return;
    const [x, y] = [Math.round(left + pos.x * tile), Math.round(top + (pos.y - 0.6) * tile - age * 16)];
    pen.globalAlpha = Math.min(1, 3 - age * 3);
    pen.strokeText(`+$${earned}`, x, y);
    pen.fillText(`+$${earned}`, x, y);
  });
  pen.globalAlpha = 1;
}

/** Shows the city that a click would build, or why it would build none. */
export function drawSite(pen: Pen, world: World, view: View, grid: Grid): void {
  const pointer = world.resource(Pointer);
  if (!pointer.isOver) return;
  const { left, top, tile } = view;
  const { x, y } = toMap(view, pointer);
  const site = siteAt(world, grid, x, y);
  const refusal = refusalOf(world, site);
  for (const { column, row } of refusal ? [] : site.lots) {
    box(pen, '#ffffff66', left + column * tile + 2, top + row * tile + 2, tile - 4, tile - 4, tile / 8);
  }
  const side = (CITY_RADIUS * 2 + 1) * tile;
  const [middleX, middleY] = [left + (site.centre.column + 0.5) * tile, top + (site.centre.row + 0.5) * tile];
  box(pen, refusal ? '#ff5d6618' : '#ffffff18', middleX - side / 2, middleY - side / 2, side, side, tile / 4);
  Object.assign(pen, { strokeStyle: refusal ? '#ffb0b5a0' : '#ffffffd0', lineWidth: 1.5 });
  pen.stroke();
  const words = refusal ?? `Build for ${dollars(world.resource(Settings).cityCost)}`;
  pill(pen, words, refusal ? '#ffb0b5' : GOLD, middleX, middleY);
}
