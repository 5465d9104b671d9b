import { formatCount } from './format.js';

interface Cause {
  readonly source: string;
  readonly system: string | null;
  readonly since?: number | undefined;
}

/** Who made a change, in words. */
export function describeCause({ source, system, since }: Cause): string {
  if (source === 'unknown') return since === undefined ? 'not recorded' : `not recorded, after ${formatCount(since)}`;
  return system ?? (source === 'dashboard' ? 'the dashboard' : 'outside any system');
}
