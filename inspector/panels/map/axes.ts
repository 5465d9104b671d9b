import type { Column } from '../entities/columns.js';

const LIKE_POSITION = /pos|place|locat|transl|transform/i;
const UNLIKE_POSITION = /vel|speed|accel|force|dir|scale|size|rot|quat|target|prev/i;

const scoreOf = ({ label }: Column) => Number(LIKE_POSITION.test(label)) - 2 * Number(UNLIKE_POSITION.test(label));

/** For a field called x, the field for another axis of the same vector, such as `position.z` for `position.x`. */
export const siblingOf = (fields: readonly Column[], x: Column | undefined, axis: 'y' | 'z'): Column | undefined =>
  fields.find(({ label }) => x?.label.endsWith('.x') && label === `${x.label.slice(0, -1)}${axis}`);

/** The two fields that most likely say where an entity is. */
export function likelyAxes(fields: readonly Column[]): (Column | undefined)[] {
  const [x = fields[0]] = fields.filter(({ label }) => label.endsWith('.x')).sort((a, b) => scoreOf(b) - scoreOf(a));
  return [x, siblingOf(fields, x, 'y') ?? fields[fields.indexOf(x) + 1] ?? fields[0]];
}
