import type { FRAMES } from '../components.js';
import { box, disc, type Pen, polygon, SHADOW, shade } from './pen.js';

/** The art is drawn on a tile of this side, and may rise by as much again above it. */
export const ART_TILE = 24;

const WALL = 0xf3e9d8;
const GLASS = '#3b4a6b';
const LIT = '#ffe08a';

export function tree(pen: Pen, x: number, y: number, radius: number, color: number): void {
  disc(pen, SHADOW, x + radius * 0.45, y + radius * 0.5, radius);
  disc(pen, shade(color, -0.22), x, y, radius);
  disc(pen, shade(color), x - radius * 0.14, y - radius * 0.18, radius * 0.8);
  disc(pen, shade(color, 0.14), x - radius * 0.3, y - radius * 0.36, radius * 0.38);
}

export function pine(pen: Pen, x: number, y: number, radius: number, color: number): void {
  const [foot, tip] = [y + radius, y - radius * 1.7];
  polygon(pen, SHADOW, x - radius * 0.6, foot + 1.5, x + radius * 1.6, foot + 1.5, x + radius, y - radius * 0.4);
  polygon(pen, shade(color), x - radius, foot, x + radius, foot, x, tip);
  polygon(pen, shade(color, -0.25), x, foot, x + radius, foot, x, tip);
}

/** A front wall with rows of windows, standing on the line `y = 21`. */
function facade(pen: Pen, wall: string, left: number, width: number, height: number): void {
  const right = left + width;
  const reach = Math.min(24 - right, 2 + height / 6);
  polygon(pen, SHADOW, left, 21, left + 2, 23, right + reach, 23, right + reach, 12, right, 9);
  box(pen, wall, left, 21 - height, width, height);
  const across = Math.floor((width - 2) / 4);
  const margin = Math.floor((width - across * 4 + 2) / 2);
  for (let floor = 0; floor * 4 + 5 < height; floor++) {
    for (let i = 0; i < across; i++) {
      const isLit = (floor * 5 + i * 3 + height) % 7 < 3;
      box(pen, isLit ? LIT : GLASS, left + margin + i * 4, 23 - height + floor * 4, 2, 2);
    }
  }
}

/** A block with a flat roof. */
function block(pen: Pen, color: number, wall: string, left: number, width: number, height: number): void {
  const top = 21 - height - 10;
  facade(pen, wall, left, width, height);
  box(pen, shade(color, 0.3), left, top, width, 10);
  box(pen, shade(color, -0.06), left + 1, top + 1, width - 2, 8);
  box(pen, shade(color, -0.35), left + 4, top + 4, 4, 3);
  box(pen, '#eef1f6', left + 3, top + 3, 4, 3);
}

/** How to draw each frame of the sprite sheet, given the colour of a city's livery. */
export const BUILDINGS: Record<(typeof FRAMES)[number], (pen: Pen, color: number) => void> = {
  park(pen) {
    box(pen, '#5c9c6c', 2, 2, 20, 20, 4);
    box(pen, '#6cc0dd', 11, 13, 9, 6, 3);
    tree(pen, 16, 6, 4, 0x3f9160);
    tree(pen, 7, 10, 5, 0xe89ab4);
  },
  cottage(pen, color) {
    facade(pen, shade(WALL), 5, 14, 7);
    polygon(pen, shade(WALL), 5, 14, 12, 10, 19, 14);
    polygon(pen, shade(color, 0.12), 4, 15, 12, 10, 12, 2, 4, 7);
    polygon(pen, shade(color, -0.22), 20, 15, 12, 10, 12, 2, 20, 7);
    box(pen, '#8a5a44', 11, 16, 3, 5);
  },
  house(pen, color) {
    facade(pen, shade(WALL), 3, 18, 7);
    box(pen, shade(color, -0.2), 2, 3, 20, 4);
    box(pen, shade(color), 2, 7, 20, 7);
    box(pen, shade(color, 0.35), 2, 7, 20, 1);
    box(pen, '#7d6a66', 16, 1, 3, 5);
    box(pen, '#8a5a44', 9, 16, 3, 5);
  },
  shop(pen, color) {
    block(pen, 0xaab4c4, shade(WALL), 2, 19, 9);
    box(pen, LIT, 4, 17, 15, 3);
    for (let i = 0; i < 7; i++) box(pen, i % 2 ? '#fff' : shade(color), 1 + i * 3, 13, 3, 4);
  },
  pumps(pen, color) {
    box(pen, '#414a5c', 0, 0, 22, 22, 3);
    box(pen, SHADOW, 4, 10, 18, 7);
    for (const x of [5, 14]) {
      box(pen, '#f4f6fa', x, 13, 4, 7, 1);
      box(pen, GLASS, x + 1, 15, 2, 2);
    }
    box(pen, '#f4f6fa', 2, 3, 19, 8, 1);
    box(pen, shade(color), 2, 10, 19, 3);
  },
  works(pen, color) {
    facade(pen, '#c9917a', 2, 19, 8);
    box(pen, shade(color, -0.3), 2, 4, 19, 9);
    for (const x of [2, 8, 14]) box(pen, shade(color, 0.1), x, 4, 4, 9);
    box(pen, '#e8e2d8', 17, -1, 3, 9);
    box(pen, '#d2584c', 17, 0, 3, 2);
  },
  flats: (pen, color) => block(pen, color, shade(WALL, -0.04), 3, 18, 15),
  office: (pen, color) => block(pen, color, '#bccbe0', 3, 18, 19),
  tower(pen, color) {
    block(pen, color, '#93a9cf', 4, 16, 27);
    box(pen, '#eef1f6', 16, -21, 1, 9);
  },
};
