import { ChildOf, type Entity, Name, read, type World } from 'tickscope';
import { toMap, type View, viewOf } from '../camera.js';
import { Car, Cell, City, Parked, Position, Road, Route, Sprite, Terrain } from '../components.js';
import type { Point } from '../controls.js';
import { placesOn } from '../path.js';
import { CITY_RADIUS } from '../sites.js';
import { disc, type Pen, pill, TEXT } from './pen.js';

const OUTLINE = '#ffffff';
/** A car is picked from half a tile away, or from this many pixels if that is more. */
const MIN_REACH = 8;

/** What is at a point of the page: the nearest car, or else the city of a building, a road, or the ground. */
export function entityAt(world: World, point: Point): Entity | undefined {
  const view = viewOf(world);
  const { x, y } = toMap(view, point);
  let found: Entity | undefined;
  let reach = Math.max(0.5, MIN_REACH / view.tile);
  world.query(read(Position), read(Car)).each((car, pos) => {
    const distance = Math.hypot(pos.x - x, pos.y - y);
    if (distance < reach) [found, reach] = [car, distance];
  });
  for (const layer of [Sprite, Road, Terrain]) {
    if (found !== undefined) break;
    const tiles = world.query(read(Cell)).with(layer);
    tiles.each((tile, { column, row }) => {
      if (column === Math.floor(x) && row === Math.floor(y)) found = world.targets(tile, ChildOf).at(0) ?? tile;
    });
  }
  return found;
}

function drawRoute(pen: Pen, world: World, { left, top, tile }: View, car: Entity): void {
  const route = world.get(car, Route);
  const places = [route, ...placesOn(route, route.path.slice(route.step))];
  const points = places.map(({ column, row }) => [left + (column + 0.5) * tile, top + (row + 0.5) * tile]);
  Object.assign(pen, { strokeStyle: '#8fd0ffd0', lineWidth: Math.max(2, tile / 9), lineJoin: 'round' });
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
  const [x, y] = points[points.length - 1];
  disc(pen, '#8fd0ff', x, y, Math.max(3, tile / 5));
}

/** Outlines an entity, and shows the way that a car has yet to go. The pen is in CSS pixels. */
export function drawSelection(pen: Pen, world: World, view: View, entity: Entity): void {
  const { left, top, tile } = view;
  const outline = (x: number, y: number, tiles: number, radius: number) => {
    const side = tiles * tile + 2;
    pen.beginPath();
    pen.roundRect(left + x * tile - side / 2, top + y * tile - side / 2, side, side, radius * tile);
    Object.assign(pen, { strokeStyle: '#11182690', lineWidth: 4 }).stroke();
    Object.assign(pen, { strokeStyle: OUTLINE, lineWidth: 2 }).stroke();
  };
  if (world.has(entity, Position)) {
    const { x, y } = world.get(entity, Position);
    if (world.has(entity, Route) && !world.has(entity, Parked)) drawRoute(pen, world, view, entity);
    outline(x, y, 1, 1);
    if (world.has(entity, Name))
      pill(pen, world.get(entity, Name).value, TEXT, left + x * tile, top + (y - 0.5) * tile - 13);
  } else if (world.has(entity, Cell)) {
    const { column, row } = world.get(entity, Cell);
    outline(column + 0.5, row + 0.5, world.has(entity, City) ? CITY_RADIUS * 2 + 1.3 : 1, 0.2);
  }
}
