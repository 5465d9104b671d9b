// The compact form of the `points` view: about five characters for a point, where lists of numbers take twenty-five.
// A point is the step up from the id before it, seven bits to a byte with the top bit set on all but the last, and then
// three bytes for its place: twelve bits across the box, and twelve down.

import { fromBase64, toBase64 } from './base64.js';
import type { ViewResult } from './views.js';

type Result = ViewResult<'points'>;
type Box = NonNullable<Result['extent']>;
type Packed = NonNullable<Result['packed']>;

export interface Point {
  readonly entity: number;
  readonly x: number;
  readonly y: number;
}

const LAST_STEP = 2 ** 12 - 1;

// These work on halves and shares, so that a box which spans nearly all numbers does not overflow.
const toStep = (value: number, low: number, high: number) =>
  Math.round(((value / 2 - low / 2) / (high / 2 - low / 2) || 0) * LAST_STEP);
const fromStep = (step: number, low: number, high: number) =>
  low === high ? low : low * (1 - step / LAST_STEP) + high * (step / LAST_STEP);

/** Packs one or more points of an archetype, which all lie within `box`. */
export function packPoints(archetype: number, points: readonly Point[], box: Box): Packed['groups'][number] {
  const [left, top, right, bottom] = box;
  const sorted = points.toSorted((a, b) => a.entity - b.entity);
  const bytes: number[] = [];
  let previous = sorted[0].entity;
  for (const { entity, x, y } of sorted) {
    let step = entity - previous;
    for (; step >= 128; step = Math.floor(step / 128)) bytes.push(128 + (step % 128));
    const [across, down] = [toStep(x, left, right), toStep(y, top, bottom)];
    bytes.push(step, across >> 4, ((across & 15) << 4) | (down >> 8), down & 255);
    previous = entity;
  }
  return { archetype, first: sorted[0].entity, data: toBase64(Uint8Array.from(bytes)) };
}

/** The groups that were packed, each point within 1/8000 of the box's width and height of where it was. */
export function unpackPoints({ box: [left, top, right, bottom], groups }: Packed): Result['groups'] {
  return groups.map(({ archetype, first, data }) => {
    const bytes = fromBase64(data);
    const group: Result['groups'][number] = { archetype, ids: [], xs: [], ys: [] };
    for (let i = 0, entity = first; i < bytes.length; i += 4) {
      let unit = 1;
      for (; bytes[i] >= 128; unit *= 128) entity += unit * (bytes[i++] - 128);
      if (i + 4 > bytes.length) break;
      entity += unit * bytes[i];
      group.ids.push(String(entity));
      group.xs.push(fromStep((bytes[i + 1] << 4) | (bytes[i + 2] >> 4), left, right));
      group.ys.push(fromStep(((bytes[i + 2] & 15) << 8) | bytes[i + 3], top, bottom));
    }
    return group;
  });
}
