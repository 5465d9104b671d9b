import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const WARM_UP_MS = 300;
const SAMPLES = 7;
const SAMPLE_MS = 40;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Nanoseconds per call of `run`, in the fastest of several samples after a warm-up, and how often it was called. */
export function time(run) {
  let calls = 0;
  const start = performance.now();
  for (; performance.now() - start < WARM_UP_MS; calls++) run();
  const batch = Math.ceil((calls * SAMPLE_MS) / WARM_UP_MS);
  const samples = Array.from({ length: SAMPLES }, () => {
    const before = performance.now();
    for (let i = 0; i < batch; i++) run();
    return ((performance.now() - before) * 1e6) / batch;
  });
  return { ns: Math.min(...samples), calls: calls + batch * SAMPLES };
}

/** Runs a script in a process of its own, and gives the JSON that it prints. */
export function inProcess(script, ...args) {
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', fileURLToPath(script), ...args], { encoding: 'utf8' }),
  );
}

/** Runs a script `count` times as `inProcess` does, and gives the median of each figure that it prints. */
export function inProcesses(count, script, ...args) {
  const medians = (results) =>
    typeof results[0] === 'object'
      ? Object.fromEntries(Object.keys(results[0]).map((key) => [key, medians(results.map((each) => each[key]))]))
      : median(results);
  return medians(Array.from({ length: count }, () => inProcess(script, ...args)));
}

/** Bytes in use on and off the heap, once the garbage is gone. Needs `--expose-gc`. */
export async function bytesInUse() {
  // Array buffers are freed a little after the collection that finds them dead.
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
