import { optional, read, type World } from 'tickscope';
import type { View } from '../camera.js';
import { CAR_KINDS, Car, Fuel, Parked, Position, Steering, TANK_LITRES } from '../components.js';
import { ART_TILE } from './buildings.js';
import { box, createPen, type Pen, polygon, shade } from './pen.js';

const LENGTHS = { Van: 12, Taxi: 11, Truck: 15, Bus: 16 };
const WINDOW = '#1d2740';
/** The box that a car and its headlights are drawn in, around its middle. */
const SPRITE = { left: -9, top: -5, width: 26, height: 10 };
/** Scrubbing a colour in the dashboard would otherwise keep a sprite for each shade. */
const MAX_SPRITES = 200;

/** A car that faces east. */
function paintCar(kind: (typeof CAR_KINDS)[number], color: number, scale: number): HTMLCanvasElement {
  const pen = createPen(Math.ceil(SPRITE.width * scale), Math.ceil(SPRITE.height * scale));
  pen.scale(pen.canvas.width / SPRITE.width, pen.canvas.height / SPRITE.height);
  pen.translate(-SPRITE.left, -SPRITE.top);
  const length = LENGTHS[kind];
  const [back, front] = [-length / 2, length / 2];
  for (let reach = 2; reach <= 9; reach++) {
    const spread = 2.2 + reach / 5;
    polygon(pen, '#ffe9a00c', front, -2.2, front + reach, -spread, front + reach, spread, front, 2.2);
  }
  box(pen, '#0c122480', back - 0.7, -3.7, length + 1.4, 7.4, 2.5);
  box(pen, shade(color), back, -3, length, 6, 2);
  if (kind === 'Taxi') {
    box(pen, WINDOW, back + 2, -2.2, 6.5, 4.4, 1.2);
    box(pen, shade(color, 0.35), back + 3.3, -2.2, 3.4, 4.4);
  } else {
    box(pen, WINDOW, front - (kind === 'Van' ? 4 : 2.8), -2.3, 1.7, 4.6, 0.6);
  }
  if (kind === 'Van') box(pen, shade(color, 0.3), back + 1, -2, 6, 4, 0.8);
  if (kind === 'Truck') box(pen, '#f1f3f8', back, -3.2, 10, 6.4, 0.8);
  if (kind === 'Bus') for (const x of [1.5, 5.2, 8.9]) box(pen, shade(color, 0.65), back + x, -1.5, 2.6, 3, 0.5);
  return pen.canvas;
}

/** Returns the function that draws the cars in view. It leaves the pen's transform changed. */
export function carPainter(world: World): (pen: Pen, view: View, ratio: number) => void {
  const cars = world.query(read(Car), read(Position), read(Steering), optional(read(Fuel)), optional(read(Parked)));
  const sprites = new Map<number, HTMLCanvasElement>();
  let spriteScale = 0;

  return (pen, { left, top, tile }, ratio) => {
    const scale = (tile * ratio) / ART_TILE;
    const reach = tile * ratio;
    if (scale !== spriteScale || sprites.size > MAX_SPRITES) sprites.clear();
    spriteScale = scale;
    const { width, height } = pen.canvas;
    cars.eachTable((count, { kind, color }, pos, { angle }, fuel, parked) => {
      for (let i = 0; i < count; i++) {
        const [x, y] = [(left + pos.x[i] * tile) * ratio, (top + pos.y[i] * tile) * ratio];
        if (!(x > -reach && x < width + reach && y > -reach && y < height + reach)) continue;
        const key = color[i] * CAR_KINDS.length + kind[i];
        const sprite = sprites.get(key) ?? paintCar(CAR_KINDS[kind[i]], color[i], scale);
        sprites.set(key, sprite);
        const [cos, sin] = [Math.cos(angle[i]) * scale, Math.sin(angle[i]) * scale];
        pen.setTransform(cos, sin, -sin, cos, x, y);
        pen.drawImage(sprite, SPRITE.left, SPRITE.top, SPRITE.width, SPRITE.height);
        if (fuel && (parked?.refuelling[i] || fuel.litres[i] <= 0)) {
          pen.setTransform(scale, 0, 0, scale, x, y);
          paintGauge(pen, fuel.litres[i]);
        }
      }
    });
  };
}

function paintGauge(pen: Pen, litres: number): void {
  const share = Math.max(0, Math.min(1, litres / TANK_LITRES));
  box(pen, '#111826', -7, -11, 14, 4, 2);
  box(pen, share > 0 ? '#6fe39b' : '#ff5d66', -6, -10, Math.max(3, 12 * share), 2, 1);
}
