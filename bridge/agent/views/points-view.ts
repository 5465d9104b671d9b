import type { WorldReader } from '../../adapters/interface/adapter.js';
import { type Point, packPoints } from '../../protocol/packed-points.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import type { Work } from '../job.js';
import { FieldRef } from '../query/field-ref.js';
import { Scratch } from '../query/scratch.js';
import { SlowView } from './slow-view.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** Rows looked at between two chances to pause. */
const STRIDE = 8192;

/** What an open map may send. One of a few hundred points is refreshed as often as any view, and a full one about six times a second. */
const CHARACTERS_PER_MS = 90;

interface SampledPoint extends Point {
  readonly archetype: number;
}

/** A column of numbers, which is read without allocating, or a reader of any value. */
type Axis = ArrayLike<number> | ((row: number) => unknown);

interface Placed {
  readonly id: number;
  readonly entities: ArrayLike<number>;
  readonly x: Axis;
  readonly y: Axis;
}

/** Scatters ids evenly over 32 bits, so that a sample keeps the same entities from one frame to the next. */
const scatter = (entity: number) => Math.imul(entity, 0x9e37_79b1) >>> 0;

const short = (value: number) => Number(value.toPrecision(7));

/** Keeps the points within a box. Whenever they are too many, it halves the share of entities that it takes. */
class Sample {
  points: SampledPoint[] = [];
  total = 0;
  readonly extent: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  private threshold = 2 ** 32;
  private readonly params: ViewParams<'points'>;

  constructor(params: ViewParams<'points'>) {
    this.params = params;
  }

  addRows({ id, entities, x, y }: Placed, start: number, end: number): void {
    if (typeof x === 'object' && typeof y === 'object') {
      for (let row = start; row < end; row++) this.add(id, entities[row], x[row], y[row]);
      return;
    }
    const at = (axis: Axis, row: number) => (typeof axis === 'object' ? axis[row] : (axis(row) as number));
    for (let row = start; row < end; row++) this.add(id, entities[row], at(x, row), at(y, row));
  }

  private add(archetype: number, entity: number, x: number, y: number): void {
    const { extent } = this;
    const { box, limit } = this.params;
    if (!Number.isFinite(x) || !Number.isFinite(y)) return;
    if (x < extent[0]) extent[0] = x;
    if (y < extent[1]) extent[1] = y;
    if (x > extent[2]) extent[2] = x;
    if (y > extent[3]) extent[3] = y;
    if (box && (x < box[0] || y < box[1] || x > box[2] || y > box[3])) return;
    this.total++;
    if (scatter(entity) >= this.threshold || this.points.push({ archetype, entity, x, y }) <= limit) return;
    this.threshold /= 2;
    this.points = this.points.filter((point) => scatter(point.entity) < this.threshold);
  }
}

function* readPoints(reader: WorldReader, params: ViewParams<'points'>, scratch: Scratch): Work<ViewResult<'points'>> {
  yield* scratch.reset(reader.count() * 24);
  const [xField, yField] = [params.x, params.y].map((path) => FieldRef.of(reader.components(), path));
  const tables = reader.archetypes().flatMap((archetype) => {
    const [x, y] = [xField, yField].map((field) => field.numbersIn(archetype, scratch) ?? field.in(archetype, scratch));
    return x && y ? { id: archetype.id, entities: scratch.copy(archetype.entities, archetype.count), x, y } : [];
  });
  const sample = new Sample(params);
  for (const table of tables) {
    const { entities } = table;
    for (let start = 0; start < entities.length; start += STRIDE) {
      sample.addRows(table, start, Math.min(entities.length, start + STRIDE));
      yield;
    }
  }
  const { total } = sample;
  const extent = Number.isFinite(sample.extent[0]) ? sample.extent : null;
  const byArchetype = new Map(tables.map(({ id }) => [id, [] as Point[]]));
  for (const point of sample.points) byArchetype.get(point.archetype)?.push(point);
  const sampled = [...byArchetype].filter(([, points]) => points.length > 0);
  if (params.packed && extent) {
    const box = params.box ?? extent;
    const groups = sampled.map(([archetype, points]) => packPoints(archetype, points, box));
    return { extent, total, groups: [], packed: { box, groups } };
  }
  const groups = sampled.map(([archetype, points]) => ({
    archetype,
    ids: points.map(({ entity }) => String(entity)),
    xs: points.map(({ x }) => short(x)),
    ys: points.map(({ y }) => short(y)),
  }));
  return { extent, total, groups };
}

/** Entities placed by two numeric fields, for a map. */
export function pointsView(
  context: ViewContext,
  params: ViewParams<'points'>,
  use: ViewUse,
): View<ViewResult<'points'>> {
  const scratch = new Scratch();
  const slow = new SlowView(context, use, () => readPoints(context.time.readerAt(params), params, scratch));
  return {
    read() {
      const result = slow.read();
      this.refreshMs = result?.packed && JSON.stringify(result).length / CHARACTERS_PER_MS;
      return result;
    },
    close() {
      slow.close();
      scratch.release();
    },
  };
}
