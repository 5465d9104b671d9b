export { formatNumber, formatPairs, formatValue, isPlainText, markedEntity } from '../../bridge/client/format.js';

/** A count with non-breaking spaces between its thousands. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, '\u00a0');

export const countOf = (count: number, one: string, many = `${one}s`) =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${Number((bytes / 1024 ** power).toPrecision(power === 0 ? 4 : 3))} ${['B', 'kB', 'MB', 'GB'][power]}`;
}
