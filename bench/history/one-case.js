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

/** The mean time of a frame, in the fastest of some stretches that are each long enough to hold their garbage collections. */
async function meanFrame(world, frames) {
  const means = [];
  for (let stretch = 0; stretch < 4; stretch++) {
    const start = performance.now();
    for (let i = 0; i < frames; i++) world.tick(1);
    means.push(((performance.now() - start) * 1e6) / frames);
    await new Promise(setImmediate);
  }
  // The first stretch fills the budget.
  return Math.min(...means.slice(1));
}

const CASES = {
  async moving() {
    const { world, move, pass } = setUp(100_000);
    world.system('move', move);
    const view = attach(world, { everySystem: true });
    const recording = ((await meanFrame(world, 1000)) - pass) / pass;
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
    const idle = (await meanFrame(world, 5000)) / pass;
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
    const { world, move, pass } = setUp(1_000_000);
    for (const name of ['move', 'moveAgain', 'moveOnceMore']) world.system(name, move);
    const view = attach(world, {});
    const millionMs = ((await meanFrame(world, 150)) - 3 * pass) / 1e6;
    const { stride } = await (await view()).timeline();
    ok(stride > 0, 'Recording did not thin itself.');
    return { millionMs, million: (millionMs * 1e6) / pass, stride };
  },
};

console.log(JSON.stringify(await CASES[process.argv[2]](process.argv[3])));
process.exit();
