import type { Column } from '../entities/columns.js';

const PLACE = /pos|place|locat|transl|transform/i;
const NOT_PLACE = /vel|speed|accel|force|dir|scale|size|rot|quat|target|prev/i;

const scoreOf = ({ label }: Column) => Number(PLACE.test(label)) - 2 * Number(NOT_PLACE.test(label));

/** The field that stands beside one called x, such as `position.z` beside `position.x`. */
export const siblingOf = (fields: readonly Column[], x: Column | undefined, axis: 'y' | 'z'): Column | undefined =>
  fields.find(({ label }) => x?.label.endsWith('.x') && label === `${x.label.slice(0, -1)}${axis}`);

/** The two fields that most likely say where an entity is. */
export function likelyAxes(fields: readonly Column[]): (Column | undefined)[] {
  const [x = fields[0]] = fields.filter(({ label }) => label.endsWith('.x')).sort((a, b) => scoreOf(b) - scoreOf(a));
  return [x, siblingOf(fields, x, 'y') ?? fields[fields.indexOf(x) + 1] ?? fields[0]];
}
