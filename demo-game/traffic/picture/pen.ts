export type Pen = CanvasRenderingContext2D;

export const PANEL = '#111826f5';
export const TEXT = '#f2f5fa';
export const MUTED = '#aab3c5';
export const GOLD = '#ffd666';
export const SHADOW = '#08162055';

export const fontOf = (size: number, weight = 600): string => `${weight} ${size}px Inter, system-ui, sans-serif`;

/** The pen of a new canvas that is not on the page. */
export function createPen(width: number, height: number, alpha = true): Pen {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', { alpha }) as Pen;
}

/** A `0xRRGGBB` colour as CSS, mixed with white for a `light` up to 1, or with a dark blue for one down to -1. */
export function shade(color: number, light = 0): string {
  const other = light > 0 ? 0xff_ffff : 0x14_1c38;
  const channel = (shift: number) => {
    const [from, to] = [(color >> shift) & 0xff, (other >> shift) & 0xff];
    return Math.round(from + (to - from) * Math.abs(light));
  };
  return `rgb(${channel(16)} ${channel(8)} ${channel(0)})`;
}

export function box(pen: Pen, fill: string, x: number, y: number, width: number, height: number, radius = 0): void {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.roundRect(x, y, width, height, radius);
  pen.fill();
}

export function disc(pen: Pen, fill: string, x: number, y: number, radius: number): void {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.arc(x, y, radius, 0, Math.PI * 2);
  pen.fill();
}

/** Takes the corners as x, y, x, y and so on. */
export function polygon(pen: Pen, fill: string, ...corners: number[]): void {
  pen.fillStyle = fill;
  pen.beginPath();
  for (let i = 0; i < corners.length; i += 2) pen.lineTo(corners[i], corners[i + 1]);
  pen.fill();
}

/** Writes from `x`, centred on `y`. Returns where the text ends. */
export function write(pen: Pen, text: string, fill: string, font: string, x: number, y: number): number {
  Object.assign(pen, { font, fillStyle: fill, textAlign: 'left', textBaseline: 'middle' });
  pen.fillText(text, x, y + 0.5);
  return x + pen.measureText(text).width;
}

/** Writes on a dark pill that is centred on a point, after a dot if that has a colour. */
export function pill(pen: Pen, text: string, fill: string, x: number, y: number, dot?: string): void {
  const font = fontOf(10.5);
  const indent = dot ? 16 : 7;
  pen.font = font;
  const width = Math.round(pen.measureText(text).width) + indent + 7;
  const [left, middle] = [Math.round(x - width / 2), Math.round(y)];
  box(pen, PANEL, left, middle - 8, width, 16, 8);
  if (dot) disc(pen, dot, left + 9, middle, 3);
  write(pen, text, fill, font, left + indent, middle);
}
