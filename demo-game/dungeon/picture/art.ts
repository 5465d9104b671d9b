import { SPRITES, type SpriteKind } from '../shared/components.js';
import { type Bitmap, FIGURE_BITMAPS, FLAME_BITMAPS, PALETTE, SPRITE_BITMAPS } from './bitmaps.js';

/** The side of a tile, in pixels of the art. */
export const TILE = 12;

const OUTLINE = '#120e1c';

export const EFFECT_COLORS = { hit: '#fbf6e9', wound: '#ff6b74', burn: '#ffa63d', heal: '#8ef0a0', gold: '#ffd95e' };

export interface Art {
  readonly sprites: Record<SpriteKind, { east: HTMLCanvasElement; west: HTMLCanvasElement }>;
  readonly flames: HTMLCanvasElement[];
  /** By the kind of effect, and then by character. */
  readonly figures: Record<string, Record<string, HTMLCanvasElement>>;
}

/** The context of a new canvas. */
export function createLayer(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d') as CanvasRenderingContext2D;
}

/** Paints a bitmap with a margin of one pixel, which holds its outline. A `color` replaces all of its own. */
export function paint(bitmap: Bitmap, { mirrored = false, outlined = true, color = '' } = {}): HTMLCanvasElement {
  const rows = bitmap.trim().split(/\s+/);
  const layer = createLayer(rows[0].length + 2, rows.length + 2);
  const pixels = rows.flatMap((row, y) =>
    [...row].flatMap((letter, x) => {
      const own = PALETTE[letter];
      return own ? [{ x: mirrored ? row.length - x : x + 1, y: y + 1, style: color || own }] : [];
    }),
  );
  layer.fillStyle = OUTLINE;
  for (const { x, y } of outlined ? pixels : []) {
    layer.fillRect(x - 1, y, 3, 1);
    layer.fillRect(x, y - 1, 1, 3);
  }
  for (const { x, y, style } of pixels) {
    layer.fillStyle = style;
    layer.fillRect(x, y, 1, 1);
  }
  return layer.canvas;
}

let art: Art | undefined;

/** The game's images, which are painted at the first call. */
export function loadArt(): Art {
  const facings = (bitmap: Bitmap) => ({ east: paint(bitmap), west: paint(bitmap, { mirrored: true }) });
  const figuresIn = (color: string) =>
    Object.fromEntries(Object.entries(FIGURE_BITMAPS).map(([figure, bitmap]) => [figure, paint(bitmap, { color })]));
  art ??= {
    sprites: Object.fromEntries(SPRITES.map((kind) => [kind, facings(SPRITE_BITMAPS[kind])])) as Art['sprites'],
    flames: FLAME_BITMAPS.map((bitmap) => paint(bitmap, { outlined: false })),
    figures: Object.fromEntries(Object.entries(EFFECT_COLORS).map(([kind, color]) => [kind, figuresIn(color)])),
  };
  return art;
}
