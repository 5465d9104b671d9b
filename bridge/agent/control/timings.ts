/** Runs that a system's figures are taken over. A browser's clock is coarser than many a system. */
export const TIMED_RUNS = 120;

const RUNS_PER_POINT = 4;

export interface SystemTimes {
  readonly ms: number | null;
  readonly p95: number | null;
  readonly recent: number[];
}

const round = (ms: number) => Math.round(ms * 1e4) / 1e4;
const mean = (times: readonly number[]) => round(times.reduce((sum, ms) => sum + ms, 0) / times.length);

/** The times of each system's latest runs. */
export class Timings {
  private readonly runs = new Map<string, number[]>();

  add(id: string, ms: number): void {
    const runs = this.runs.get(id) ?? [];
    this.runs.set(id, runs);
    if (runs.push(ms) >= 2 * TIMED_RUNS) runs.splice(0, TIMED_RUNS);
  }

  of(id: string): SystemTimes {
    const runs = this.runs.get(id)?.slice(-TIMED_RUNS) ?? [];
    if (runs.length === 0) return { ms: null, p95: null, recent: [] };
    const recent = Array.from({ length: Math.ceil(runs.length / RUNS_PER_POINT) }, (_, i) =>
      mean(runs.slice(i * RUNS_PER_POINT, (i + 1) * RUNS_PER_POINT)),
    );
    return { ms: mean(runs), p95: round(Float64Array.from(runs).sort()[Math.ceil(runs.length * 0.95) - 1]), recent };
  }
}

let resolution: number | undefined;

/** The smallest step that the clock is seen to take, in milliseconds. The search gives up on a clock that stands still. */
export function clockResolution(): number {
  if (resolution !== undefined) return resolution;
  const steps: number[] = [];
  for (let i = 0, last = performance.now(); i < 100_000 && steps.length < 5; i++) {
    const now = performance.now();
    if (now > last) steps.push(now - last);
    last = now;
  }
  resolution = steps.length > 0 ? Number(Math.min(...steps).toPrecision(1)) : 1;
  return resolution;
}
