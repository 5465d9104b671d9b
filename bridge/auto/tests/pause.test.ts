import { expect, test } from 'vitest';
import { startGame } from './node-game.fixture.js';

/** A loop with its own `dt`, code between its systems, and a timer that a system sets. */
const gameWith = (now) => `
  import { World } from 'miniplex';
  const world = new World();
  const ship = world.add({ position: { x: 0 }, age: 0 });
  const moving = world.with('position');
  let last = ${now}, longest = 0, inline = 0, rung = 0;
  const seen = [];
  function move(dt) { for (const { position } of moving) position.x += dt; }
  function age() {
    for (const entity of moving) if (++entity.age === 20) setTimeout(() => rung++, 300);
  }
  setInterval(() => {
    const now = ${now};
    const dt = now - last;
    last = now;
    if (seen.isWatching) seen.push(dt);
    move(dt);
    inline++;
    age();
  }, 10);
  process.on('message', (message) => {
    if (message === 'watch') Object.assign(seen, { isWatching: true, length: 0 });
    process.send({ now: ${now}, inline, rung, age: ship.age, dts: [...seen] });
  });`;

const CLOCKS = ['performance.now()', 'Date.now()', 'new Date().getTime()', 'Number(process.hrtime.bigint()) / 1e6'];

/** Waits until some real time has passed, which is what a pause must hide from the game. */
const realTimePasses = (ms) => {
  const until = performance.now() + ms;
  return expect.poll(() => performance.now() > until).toBe(true);
};

test.each(CLOCKS)('a pause stops inline code and %s, and a step is one usual frame', async (now) => {
  const { game, play, ask } = await startGame(gameWith(now));
  await play(5);
  const before = await ask('watch');
  await realTimePasses(400);
  const after = await ask();
  expect(after.now).toBeCloseTo(before.now, -0.5);
  expect(after).toMatchObject({ inline: before.inline, age: before.age, dts: [] });

  await game.step();
  const stepped = await ask();
  expect(stepped).toMatchObject({ inline: before.inline + 1, age: before.age + 1 });
  expect(stepped.dts[0]).toBeGreaterThan(5);
  expect(stepped.dts[0]).toBeLessThan(300);
});

test("a rewind takes the game's clock back, so that a time in a variable gives no giant dt", async () => {
  const { game, play, ask } = await startGame(gameWith('performance.now()'));
  const early = await play(3);
  const then = await ask('watch');
  await game.step(200);
  expect((await ask()).now).toBeGreaterThan(then.now + 1900);
  await game.seek(early);
  expect(Math.abs((await ask()).now - then.now)).toBeLessThan(300);
  await game.step();
  const { dts, inline } = await ask();
  expect(inline).toBe(then.inline + 1);
  expect(dts.at(-1)).toBeGreaterThan(0);
  expect(dts.at(-1)).toBeLessThan(300);
});

test("a timer that a system has set waits for the game's time, and is rewound with it", async () => {
  const { game, ask } = await startGame(gameWith('performance.now()'), { options: { paused: true } });
  const rungAfter = async (frames) => (await game.step(frames).then(() => ask())).rung;
  expect(await rungAfter(22)).toBe(0);
  await realTimePasses(400);
  expect(await rungAfter(1)).toBe(0);
  expect(await rungAfter(40)).toBe(1);

  // The timer is running again here.
  await game.seek(22);
  expect(await rungAfter(1)).toBe(0);
  expect(await rungAfter(40)).toBe(1);
  // Here it has not been set, so it must not ring twice.
  await game.seek(25);
  await game.seek(10);
  expect(await rungAfter(80)).toBe(1);
});

test('a game that starts paused is stepped by system from its first frame', async () => {
  const { game, names, ask } = await startGame(gameWith('performance.now()'), { options: { paused: true } });
  expect(await game.status()).toMatchObject({ frame: 0, paused: true });
  expect(await game.stepSystem()).toMatchObject({ frame: 0, midFrame: true });
  expect(await names()).toEqual(['move', 'age']);
  expect(await ask()).toMatchObject({ age: 0, inline: 0 });
  expect(await game.stepSystem()).toMatchObject({ frame: 1, midFrame: false });
  expect(await ask()).toMatchObject({ age: 1, inline: 1 });
});

test('after an edit in the middle of a frame, the rest of its systems run on the edited value', async () => {
  const { game, play, ask } = await startGame(gameWith('performance.now()'));
  const frame = await play(4);
  await game.stepSystem();
  await game.set((await game.query('age')).rows[0].id, 'age', 100);
  expect(await game.step()).toMatchObject({ frame: frame + 1, midFrame: false });
  expect((await ask()).age).toBe(101);
  await game.runOnce('age');
  expect((await ask()).age).toBe(102);
  await play(3);
  expect((await ask()).age).toBe(105);
});

test('with history off, frames are counted while no viewer is there, and the game can still be stepped', async () => {
  const { game, client, rejoin, ask } = await startGame(gameWith('performance.now()'), { options: { history: false } });
  await expect.poll(async () => (await game.status()).frame).toBeGreaterThan(0);
  client.close();
  await expect.poll(async () => (await ask()).age).toBeGreaterThan(60);
  const again = await rejoin();
  const { frame } = await again.pause();
  expect(await ask()).toMatchObject({ age: frame, inline: frame });
  expect((await again.systems()).map(({ name }) => name)).toEqual(['move', 'age']);
  await again.step(2);
  expect(await ask()).toMatchObject({ age: frame + 2, inline: frame + 2 });
});

test('in Node too, a system that draws follows an edit while the game is paused', async () => {
  const { game, play, output } = await startGame(`import { World } from 'miniplex';
    const world = new World();
    world.add({ x: 0 });
    function move() { for (const entity of world.entities) entity.x++; }
    function render() { console.log('at', world.first.x); }
    setInterval(() => { move(); render(); }, 5);`);
  await play(3);
  await game.set((await game.query('x')).rows[0].id, 'x', -77);
  await expect.poll(() => output.stdout).toMatch(/at -77\n$/);
});

test('at another speed the game goes on with its usual dt, and at 1 it runs by itself again', async () => {
  const { game, play, ask } = await startGame(gameWith('performance.now()'));
  await play(3);
  await game.setSpeed(0.2);
  await ask('watch');
  await play(6);
  const { dts } = await ask();
  expect(dts.toSorted((a, b) => a - b)[2]).toBeLessThan(40);
  await game.setSpeed(1);
  const frame = await play(5);
  expect((await ask()).age).toBe(frame);
});

test("a system's exception stops the game there, with the line of the game's own source", async () => {
  const { game, ask } = await startGame(`import { World } from 'miniplex';
    const world = new World();
    const ship = world.add({ hp: 1 });
    function check({ limit }) {
      for (const { hp } of world.entities)
        if (hp > limit) throw new Error('too healthy');
    }
    function heal() { for (const entity of world.entities) entity.healed = true; }
    setInterval(() => { check({ limit: 5 }); heal(); }, 5);
    process.on('message', () => process.send((ship.hp = 9)));`);
  await expect.poll(async () => (await game.status()).frame).toBeGreaterThan(5);
  await ask();
  await expect.poll(async () => (await game.status()).stop).toMatchObject({ kind: 'error', system: 'check' });
  expect((await game.status()).stop.stack).toMatch(/too healthy\n\s+at check \(.*game\.js:6:/);
});

test('a loop that has stopped at game over can be read, and a seek says what cannot run', async () => {
  const { game } = await startGame(`import { World } from 'miniplex';
    const world = new World();
    const ship = world.add({ hp: 30 });
    function hurt() { for (const entity of world.entities) entity.hp--; }
    function judge() { if (world.entities[0].hp === 0) clearInterval(loop); }
    const loop = setInterval(() => { hurt(); judge(); }, 2);
    process.on('message', () => {});`);
  const hp = async () => (await game.query('hp')).rows[0].components.hp;
  await expect.poll(hp).toBe(0);
  await expect(game.step()).rejects.toMatchObject({ code: 'loop-stopped' });
  const { past } = await game.seek(10);
  expect(past.leftOut.join()).toMatch(/loop.*has ended.*hurt, judge/);
  expect(await hp()).toBe(20);
  await game.step(2);
  expect(await hp()).toBe(18);
  expect((await game.resume()).notice).toMatch(/Nothing runs/);
});

test("a world of Tickscope's own runtime has sites, variables, and a pause that stops the code around its tick", async () => {
  const { game, play, ask, writers } = await startGame(`import { World } from 'tickscope';
    const world = new World();
    let score = 0, around = 0, drawn = 0;
    world.system('earn', () => { score += 2; });
    world.system('draw', () => { drawn++; }, { always: true });
    function update() { around++; world.tick(0.01); }
    setInterval(update, 5);
    process.on('message', () => process.send({ score, around }));`);
  const frame = await play(5);
  expect((await game.systems()).map(({ name, site }) => [name, site.line])).toEqual([
    ['earn', 4],
    ['draw', 5],
  ]);
  await realTimePasses(100);
  expect(await ask()).toEqual({ score: 2 * frame, around: frame });
  await game.step(3);
  expect(await ask()).toEqual({ score: 2 * frame + 6, around: frame + 3 });
  expect(await writers(null, 'score')).toEqual(['earn']);
  await game.seek(frame);
  expect(await ask()).toEqual({ score: 2 * frame, around: frame });
  expect((await ask(await play(2))).score).toBe(2 * frame + 4);
});

test('a solo holds back a system that is first found during it', async () => {
  const { game, play, ask } = await startGame(`
    import { World } from 'miniplex';
    const world = new World();
    const ship = world.add({ x: 0, age: 0 });
    const ships = world.with('x');
    let isAging = false;
    function move() { for (const each of ships) each.x++; }
    function age() { for (const each of ships) each.age++; }
    setInterval(() => {
      move();
      if (isAging) age();
    }, 10);
    process.on('message', () => {
      isAging = true;
      process.send({ ...ship });
    });`);
  await play(4);
  await game.solo('move');
  await ask();
  await play(3);
  const { age } = await ask();
  await play(3);
  expect((await ask()).age).toBe(age);
  await game.solo(null);
  await play(3);
  expect((await ask()).age).toBeGreaterThan(age);
});
