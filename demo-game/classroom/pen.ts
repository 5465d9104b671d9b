import { type Entity, entityText, Name, type World } from 'tickscope';

export const COLORS = {
  backdrop: '#0e1420',
  raised: '#182133',
  line: '#2c3850',
  text: '#e2e6ef',
  muted: '#aab3c5',
  accent: '#6aa8ff',
  danger: '#ff8189',
};

/** What a view draws on, in CSS pixels. */
export interface Sheet {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly selected: Entity | undefined;
}

/** Where an entity was drawn, for picking. */
export interface Spot {
  readonly entity: Entity;
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

/** An entity's name, or else its id. */
export const nameOf = (world: World, entity: Entity) =>
  (world.has(entity, Name) && world.get(entity, Name).value) || entityText(entity);

interface Lettering {
  color?: string;
  align?: CanvasTextAlign;
  weight?: number;
  maxWidth?: number;
}

/** Writes one line, centred on `y`. */
export function write(
  pen: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  lettering: Lettering = {},
): void {
  const { color = COLORS.text, align = 'center', weight = 400, maxWidth } = lettering;
  Object.assign(pen, {
    fillStyle: color,
    textAlign: align,
    textBaseline: 'middle',
    font: `${weight} 11px Inter, sans-serif`,
  });
  pen.fillText(text, x, y, maxWidth);
}
