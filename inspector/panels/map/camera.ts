/** Left, top, right and bottom, in the fields' own units. */
export type Box = [number, number, number, number];

/**
 * What a map shows: the point at its centre, and the units to a pixel. Both axes have the same scale, and y runs down.
 */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly unit: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const MARGIN_PX = 14;

export function fit([left, top, right, bottom]: Box, { width, height }: Size): Camera {
  const unit = Math.max(
    (right - left) / Math.max(1, width - 2 * MARGIN_PX),
    (bottom - top) / Math.max(1, height - 2 * MARGIN_PX),
  );
  return { x: (left + right) / 2, y: (top + bottom) / 2, unit: unit || 1 };
}

export function boxOf({ x, y, unit }: Camera, { width, height }: Size): Box {
  return [x - (width / 2) * unit, y - (height / 2) * unit, x + (width / 2) * unit, y + (height / 2) * unit];
}

export const panned = ({ x, y, unit }: Camera, dx: number, dy: number): Camera => ({
  x: x + dx * unit,
  y: y + dy * unit,
  unit,
});

/** Zooms out by `factor`, keeping in place the point that is `dx` and `dy` pixels from the centre. */
export function zoomed(camera: Camera, factor: number, dx = 0, dy = 0): Camera {
  const unit = Math.min(1e30, Math.max(1e-30, camera.unit * factor));
  return panned({ ...panned(camera, dx, dy), unit }, -dx, -dy);
}
