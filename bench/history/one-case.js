import { ok, strictEqual } from 'node:assert';
import { component, read, t, tag, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { bytesInUse, median, time } from '../measure.js';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
const MEGABYTE = 2 ** 20;

/** A world of `size` entities in four shapes, and the nanoseconds of one pass of `position += velocity` over it. */
function setUp(size) {
  const world = new World();
  for (let i = 0; i < 4; i++) world.spawnMany(size / 4, Position, Velocity({ x: 1, y: 1 }), tag(`S${i}`));
  const movers = world.query(Position, read(Velocity));
  const step = (count, { x, y }, { x: vx, y: vy }) => {
    for (let i = 0; i < count; i++) {
      x[i] += vx[i];
      y[i] += vy[i];
    }
  };
  const move = () => movers.eachTable(step);
  const pass = time(move).ns;
  return { world, move, pass };
}

function attach(world, history) {
  const { port1, port2 } = new MessageChannel();
  inspect(world, { url: false, port: port1, history });
  return async () => (await connect(port2)).world();
}

/**
 * Runs frames of `systems` passes each. Gives the mean nanoseconds of a pass, and of the rest of a frame, which is the
 * recording and its garbage collections. Both come from the same frames, so that a change in the machine's speed cancels.
 */
async function overhead(world, move, systems, frames) {
  let inSystems = 0;
  const timed = () => {
    const start = performance.now();
    move();
    inSystems += performance.now() - start;
  };
  for (let i = 0; i < systems; i++) world.system(`move${i}`, timed);
  // The first stretch fills the budget, so that the second pays for dropping old frames too.
  let total = 0;
  for (let stretch = 0; stretch < 2; stretch++) {
    await new Promise(setImmediate);
    inSystems = 0;
    const start = performance.now();
    for (let i = 0; i < frames; i++) world.tick(1);
    total = performance.now() - start;
  }
  return { pass: (inSystems * 1e6) / frames / systems, rest: ((total - inSystems) * 1e6) / frames };
}

const CASES = {
  async moving() {
    const { world, move } = setUp(100_000);
    const view = attach(world, { everySystem: true });
    const { pass, rest } = await overhead(world, move, 1, 2000);
    const recording = rest / pass;
    const game = await view();
    const { first, last } = await game.timeline();
    const atLast = world.get(1, Position).x;
    const seekBy = async (frames) => {
      const samples = [];
      for (let i = 0; i < 101; i++) {
        const frame = i % 2 ? last - 1 : last - 1 - frames;
        const start = performance.now();
        await game.seek(frame);
        samples.push((performance.now() - start) * 1e6);
        strictEqual(world.get(1, Position).x, atLast - (last - frame));
      }
      return median(samples) / pass;
    };
    await seekBy(1);
    return { recording, nearSeek: await seekBy(1), farSeek: await seekBy(last - first - 1), frames: last - first };
  },

  async idle() {
    const { world, pass } = setUp(100_000);
    const readers = world.query(read(Position));
    world.system('look', () => readers.eachTable(() => {}));
    const view = attach(world, {});
    const game = await view();
    const before = await bytesInUse();
    const start = performance.now();
    for (let i = 0; i < 20_000; i++) world.tick(1);
    const idle = ((performance.now() - start) * 1e6) / world.frame / pass;
    const idleBytes = ((await bytesInUse()) - before) / world.frame;
    strictEqual((await game.timeline()).first, 0);
    return { idle, idleBytes };
  },

  /** Memory after 100,000 frames, in which entities move, come and go, and hold objects that change. */
  async long(size) {
    const Trail = component('Trail', { points: t.object({ default: [] }) });
    const { world, move } = setUp(Number(size));
    const trails = world.query(Trail);
    world.system('move', move);
    world.system('trail', () =>
      trails.each((entity, { points }) => points.push({ at: world.frame }) > 8 && world.despawn(entity)),
    );
    world.system('spawn', () => world.spawn(Trail));
    const before = await bytesInUse();
    const view = attach(world, { everySystem: true });
    let most = 0;
    while (world.frame < 100_000) {
      for (let i = 0; i < 10_000; i++) world.tick(1);
      most = Math.max(most, (await bytesInUse()) - before);
    }
    const { first, budget } = await (await view()).timeline();
    ok(first > 0, 'The budget was never filled.');
    return { [`memory${size}`]: most / (budget * MEGABYTE) };
  },

  async million() {
    const { world, move } = setUp(1_000_000);
    const view = attach(world, {});
    const { pass, rest } = await overhead(world, move, 5, 150);
    const { stride } = await (await view()).timeline();
    ok(stride > 0, 'Recording did not thin itself.');
    return { millionMs: rest / 1e6, million: rest / pass, stride };
  },
};

console.log(JSON.stringify(await CASES[process.argv[2]](process.argv[3])));
process.exit();
