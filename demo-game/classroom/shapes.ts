import type { Values } from 'tickscope';
import type { Look } from './kit.js';

type Appearance = Values<NonNullable<typeof Look.schema>>;

const STAR = Array.from({ length: 10 }, (_, i) => {
  const [angle, reach] = [(i * Math.PI) / 5, i % 2 ? 0.55 : 1.25];
  return [Math.sin(angle) * reach, -Math.cos(angle) * reach];
});
const SHIP = [
  [1.25, 0],
  [-1, 0.9],
  [-0.5, 0],
  [-1, -0.9],
];

/** Draws a `Look` around a point. */
export function drawShape(
  pen: CanvasRenderingContext2D,
  { shape, color }: Appearance,
  x: number,
  y: number,
  radius: number,
): void {
  const style = `#${color.toString(16).padStart(6, '0')}`;
  Object.assign(pen, { fillStyle: style, strokeStyle: style, lineWidth: 2 });
  pen.beginPath();
  if (shape === 'box') pen.roundRect(x - radius, y - radius, radius * 2, radius * 2, radius / 4);
  else if (shape === 'ball' || shape === 'ring')
    pen.arc(x, y, shape === 'ring' ? radius * 1.6 : radius, 0, Math.PI * 2);
  else for (const [dx, dy] of shape === 'star' ? STAR : SHIP) pen.lineTo(x + dx * radius, y + dy * radius);
  if (shape === 'ring') pen.stroke();
  else pen.fill();
}

/** Draws an arrow between two spots, stopping `margin` short of each. */
export function drawArrow(
  pen: CanvasRenderingContext2D,
  from: { x: number; y: number },
  to: { x: number; y: number },
  margin: number,
  dashed: boolean,
): void {
  const length = Math.hypot(to.x - from.x, to.y - from.y) - margin;
  if (length <= margin) return;
  pen.save();
  pen.translate(from.x, from.y);
  pen.rotate(Math.atan2(to.y - from.y, to.x - from.x));
  const style = dashed ? '#55d699' : '#7f8ba3';
  Object.assign(pen, { fillStyle: style, strokeStyle: style, lineWidth: 1.25 });
  pen.setLineDash(dashed ? [4, 4] : []);
  pen.stroke(new Path2D(`M${margin} 0H${length - 5}`));
  pen.fill(new Path2D(`M${length} 0l-7 3.5v-7z`));
  pen.restore();
}
