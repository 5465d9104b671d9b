import { afterEach, describe, expect, test, vi } from 'vitest';
import { runLoop } from '../world/loop.js';
import { CORE, World } from '../world/world.js';

function logged(systems) {
  const world = new World();
  const log = [];
  for (const [name, { work, ...options }] of Object.entries(systems)) {
    const run = (dt) => {
      log.push(`${name} ${dt}`);
      work?.(world);
    };
    world.system(name, run, options);
  }
  return { world, schedule: world[CORE].schedule, ran: () => log.splice(0).join() };
}

describe('a system that skips a frame', () => {
  test('is not announced in it', () => {
    const { world, schedule } = logged({ slow: { every: 3 }, fast: {} });
    const due = [];
    schedule.listeners.add({ systemDue: ({ name }) => due.push(`${name} in ${schedule.frameInProgress}`) });
    for (let i = 0; i < 3; i++) world.tick(1);
    expect(due).toEqual(['fast in 1', 'fast in 2', 'slow in 3', 'fast in 3']);
  });

  test('is not next, takes no step, and still gathers its time', () => {
    const { world, schedule, ran } = logged({ before: { every: 3 }, fast: {}, after: { every: 3 } });
    world.tick(1);
    ran();
    const steps = Array.from({ length: 4 }, () => {
      const next = schedule.next.name;
      schedule.stepSystem();
      return [next, ran(), world.frame];
    });
    expect(steps).toEqual([
      ['fast', 'fast 1', 2],
      ['before', 'before 3', 2],
      ['fast', 'fast 1', 2],
      ['after', 'after 3', 3],
    ]);
  });
});

describe("the debugger's pause", () => {
  afterEach(() => vi.useRealTimers());

  const unpause = (world) => {
    world.paused = false;
  };
  const pauseBriefly = (world) => {
    world.paused = true;
    world.paused = false;
  };

  test.each([unpause, pauseBriefly])('and its steps are not disturbed by a game that does %o', (work) => {
    const { world, schedule, ran } = logged({ a: { work }, b: {}, draw: { work, always: true } });
    world.tick(1);
    ran();
    schedule.pause('debugger');
    work(world);
    world.tick(1);
    world.tick(1);
    expect([ran(), world.frame]).toEqual(['draw 1,draw 1', 1]);
    schedule.stepFrame();
    expect([ran(), world.frame, world.paused]).toEqual(['a 1,b 1,draw 1', 2, true]);
  });

  test('stops a frame although the system goes on to end its own pause', () => {
    const { world, schedule, ran } = logged({ a: { work: unpause }, b: {} });
    schedule.listeners.add({ systemStarted: () => schedule.pause('debugger') });
    world.tick(1);
    expect([ran(), schedule.next.name]).toEqual(['a 1', 'b']);
  });

  test('holds a run loop whatever the loop is told, and leaves it nothing to catch up', () => {
    vi.useFakeTimers();
    const { world, schedule } = logged({ a: {} });
    const loop = runLoop(world, { step: 0.1 });
    const frameAfter = (change) => {
      change();
      vi.advanceTimersByTime(1000);
      return world.frame;
    };
    const pause = () => schedule.pause('debugger');
    const resume = () => schedule.resume('debugger');
    expect([pause, loop.resume, loop.pause, resume, loop.resume].map(frameAfter)).toEqual([0, 0, 0, 0, 10]);
    loop.stop();
  });
});
