import { existsSync, openSync, readSync } from 'node:fs';

const SCHEDULER = '/proc/thread-self/schedstat';
const scheduler = existsSync(SCHEDULER) ? openSync(SCHEDULER) : undefined;
// One buffer serves every reading, since fresh ones would bring on the very collections that are being timed.
const line = Buffer.alloc(128);
const readScheduler = () => line.toString('latin1', 0, readSync(scheduler, line, 0, line.length, 0)).split(' ');

/** Milliseconds so far: of the clock, of the event loop's work, of the process on a processor, and on Linux of this thread on one and queueing for one. */
export function clocks() {
  // Asking for the process's time also brings the thread's up to date.
  const { user, system } = process.cpuUsage();
  const [running, queued] = scheduler === undefined ? [0, 0] : readScheduler();
  return {
    now: performance.now(),
    busy: performance.eventLoopUtilization().active,
    cpu: (user + system) / 1000,
    running: running / 1e6,
    queued: queued / 1e6,
  };
}

/** How long this thread was busy. The browser shares the machine, so time without a processor is left out. */
export function workBetween(before, after) {
  const [busy, cpu, running, queued] = ['busy', 'cpu', 'running', 'queued'].map((key) => after[key] - before[key]);
  return Math.min(busy, cpu, Math.max(running, busy - queued));
}
