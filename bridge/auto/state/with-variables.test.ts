import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { refusal } from '../../agent/attach.fixture.js';
import { constant, LIBRARIES, playing, variable } from './game.fixture.js';
import { GameVariables } from './game-variables.js';

describe.each(Object.keys(LIBRARIES))('in %s', (library) => {
  async function scoring(options = {}) {
    const made = await playing(library, options);
    const [score, stats] = [variable('score', 0), constant('stats', { kills: 0, log: [] })];
    made.system('collide', [score, stats], () => {
      score.value += 10;
      stats.value.log.push(++stats.value.kills);
    });
    made.system('spawn', [], () => made.spawn(score.value));
    made.play(3);
    return { ...made, score, stats };
  }

  test('variables are shown as resources, now and in the past, with their writers', async () => {
    const { game, shown, writers } = await scoring();
    expect(await shown()).toEqual({ score: 30, stats: { kills: 3, log: [1, 2, 3] } });
    expect(await shown({ frame: 1 })).toEqual({ score: 10, stats: { kills: 1, log: [1] } });
    expect((await game.resources()).types[0]).toMatchObject({
      name: 'score',
      form: 'direct',
      fields: [{ name: 'value', kind: 'f64' }],
    });
    expect([await writers('score'), await writers('stats.kills')]).toEqual([
      Array(3).fill('collide'),
      Array(3).fill('collide'),
    ]);
  });

  test('a rewind puts them back in place, and one from before they were added gives their first values', async () => {
    const { game, score, stats, leftOut, all } = await scoring();
    const { log } = stats.value;
    expect(await leftOut(1)).toEqual([]);
    expect([score.value, stats.value.kills, log, all().length]).toEqual([10, 1, [1], 1]);
    await game.seek(0);
    expect([score.value, stats.value]).toEqual([0, { kills: 0, log: [] }]);
    const { last } = await game.timeline();
    await game.seek('now');
    expect([score.value, log, last]).toEqual([30, [1, 2, 3], 3]);
    expect(stats.value.log).toBe(log);
  });

  test('they are edited, with undo and redo', async () => {
    const { game, score, stats, writers } = await scoring();
    await game.set(null, 'score', 5);
    await game.set(null, 'stats.kills', 9);
    await game.set(null, 'stats.log.0', 7);
    expect([score.value, stats.value, (await writers('score'))[0]]).toEqual([
      5,
      { kills: 9, log: [7, 2, 3] },
      'dashboard',
    ]);
    for (let i = 0; i < 3; i++) await game.undo();
    expect([score.value, stats.value]).toEqual([30, { kills: 3, log: [1, 2, 3] }]);
    await game.redo();
    expect(score.value).toBe(5);
  });

  test('they are shown and edited without history', async () => {
    const { game, score, shown } = await scoring({ history: false });
    await game.set(null, 'score', 5);
    expect([score.value, (await shown()).score]).toEqual([5, 5]);
  });

  test('history.ignore names them and their fields', async () => {
    const { score, stats, leftOut, game } = await scoring({ history: { ignore: ['score', 'stats.log'] } });
    expect(await leftOut(1)).toEqual(['score: ignored', 'stats.log: ignored']);
    expect([score.value, stats.value]).toEqual([30, { kills: 1, log: [1, 2, 3] }]);
    await game.seek('now');
    expect(stats.value.kills).toBe(3);
  });
});

test('the first write of a variable is from the value that it was added with, and a mere read is none', async () => {
  const { system, play, game } = await playing();
  const [score, lives] = [variable('score', 5), variable('lives', 3)];
  system('collide', [score, lives], () => score.value++);
  play(1);
  expect(await game.writes(null, 'score')).toMatchObject([{ kind: 'set', before: 5, after: 6, system: 'collide' }]);
  expect(await game.writes(null, 'lives')).toEqual([]);
  expect((await game.changes()).groups.map(({ component }) => component)).toEqual(['score']);
});

test('a constant is not assigned, and a value of the wrong kind is refused', async () => {
  const { game, reach } = await playing();
  reach(constant('speed', 3), variable('score', 0));
  expect(await refusal(game.set(null, 'speed', 4))).toBe(
    'read-only: Cannot set speed: the game never assigns it, so it is a constant.',
  );
  expect(await refusal(game.set(null, 'score', 'many'))).toMatch(/^bad-value: score.value takes/);
});

test("names are unique words, and never the world's own", async () => {
  const { reach, shown, spawn, variables, world, game } = await playing('bitecs');
  spawn(0);
  const cooldowns = ['Spawn', 'Shoot', 'Shoot', 'src/enemy-waves.tsx'].map((owner, i) =>
    variable('cooldown', i, owner),
  );
  reach(...cooldowns, variable('Body', 4), variable('dt', 5));
  await game.timeline();
  world.dt = 6;
  expect(await shown()).toEqual({
    dt: 6,
    cooldown: 0,
    Shoot_cooldown: 1,
    Shoot_cooldown_2: 2,
    enemy_waves_cooldown: 3,
    game_Body: 4,
    game_dt: 5,
  });
  // A closure that is made again gets the name of the one that it replaces.
  variables.remove(cooldowns[1]);
  reach(variable('cooldown', 7, 'Shoot'));
  expect((await shown()).Shoot_cooldown).toBe(7);
});

test('variables that hold one object are one resource, and each gets its own object back', async () => {
  const { system, play, shown, game, variables } = await playing();
  const [first, second] = [{ hp: 1 }, { hp: 100 }];
  const [target, player] = [variable('target', first), constant('player', first)];
  system('hit', [target, player], () => target.value.hp++);
  play(2);
  expect(await shown()).toEqual({ player: { hp: 3 } });
  expect(variables.describe()[0].why).toBe('it holds the same object as player');
  target.value = second;
  play(1);
  expect(await shown()).toEqual({ target: { hp: 101 }, player: { hp: 3 } });
  await game.seek(1);
  expect([target.value === first, first.hp]).toEqual([true, 2]);
  await game.seek('now');
  expect([target.value === second, first.hp, second.hp]).toEqual([true, 3, 101]);
});

test('a removed variable is restored by the snapshots that have it or came before it', async () => {
  const { system, play, shown, game, variables, reach } = await playing();
  const cooldown = variable('cooldown', 0);
  let isCalled = false;
  system('shoot', [], () => {
    if (!isCalled) return;
    reach(cooldown);
    cooldown.value++;
  });
  play(1);
  isCalled = true;
  play(3);
  isCalled = false;
  variables.remove(cooldown);
  play(2);
  expect(await shown()).toEqual({});
  const values = [];
  for (const frame of [3, 1, 5, 2, 'now']) {
    await game.seek(frame);
    values.push(cooldown.value);
  }
  expect(values).toEqual([2, 0, 3, 1, 3]);
});

test('a setting is recorded, and listed once it has changed', async () => {
  const { system, play, shown, game, reach } = await playing();
  const offset = constant('CAMERA_OFFSET', new Vector3(0, 1, 2));
  system('idle', [offset, constant('MAX_SPEED', 3)], () => {});
  play(2);
  expect(await shown()).toEqual({});
  reach(offset);
  offset.value.x = 9;
  play(1);
  expect(Object.keys(await shown())).toEqual(['CAMERA_OFFSET']);
  await game.seek(1);
  expect(offset.value.x).toBe(0);
});

test('a variable that is undefined, or not yet declared, is shown once it has a value', async () => {
  const { system, play, shown, game } = await playing();
  const target = variable('target', undefined);
  const early = { ...variable('early', 0), get: () => JSON.parse('{') };
  system('aim', [target, early], () => {});
  play(2);
  expect(await shown()).toEqual({});
  target.value = 4;
  play(1);
  expect(await shown()).toEqual({ target: 4 });
  await game.seek(1);
  expect(target.value).toBe(undefined);
});

test('an entity in a variable is a reference', async () => {
  const { system, play, shown, game, spawn, despawn, world } = await playing();
  const [first, second] = [spawn(1), spawn(2)];
  const hunter = variable('hunter', first);
  system('move', [hunter], () => hunter.value.Body.x++);
  play(2);
  const ids = (await game.query('Body')).rows.map(({ id }) => id);
  expect([await shown(), (await game.writes(null, 'hunter')).length]).toEqual([{ hunter: ids[0] }, 0]);
  await game.set(null, 'hunter', ids[1]);
  expect(hunter.value).toBe(second);
  despawn(first);
  play(1);
  await game.seek(1);
  expect([hunter.value === first, first.Body.x, world.has(first)]).toEqual([true, 2, true]);
});

test('the keys that are held stay as they are, also where another variable leads to them', async () => {
  const { system, play, shown, game, variables } = await playing();
  const keys = constant('keys', []);
  const input = constant('input', { keys: keys.value, frames: 0 });
  variables.keepsPresent = (each) => each === keys;
  system('steer', [keys, input], () => input.value.frames++);
  keys.value.push('Up');
  play(2);
  keys.value.pop();
  play(1);
  await game.seek(1);
  expect([input.value, (await shown()).keys]).toEqual([{ keys: [], frames: 1 }, ['Up']]);
});

test('a key that is pressed in the past is held once in the present', async () => {
  const { system, play, game, variables } = await playing();
  const keys = constant('keys', []);
  variables.keepsPresent = () => true;
  system('steer', [keys], () => {});
  play(3);
  await game.seek(1);
  keys.value.push('Up');
  await game.seek('now');
  expect(keys.value).toEqual(['Up']);
});

test('what the game writes while it is in the past is kept for the present', async () => {
  const { system, play, game } = await playing();
  const [assets, level, clock] = [
    constant('ASSETS', new Map()),
    variable('level', { name: 'one' }),
    variable('clock', 0),
  ];
  const first = level.value;
  system('tick', [assets, level, clock], () => clock.value++);
  play(3);
  await game.seek(1);
  assets.value.set('hero', 'loaded');
  level.value = { name: 'two' };
  await game.seek('now');
  expect([[...assets.value], level.value, first, clock.value]).toEqual([
    [['hero', 'loaded']],
    { name: 'two' },
    { name: 'one' },
    3,
  ]);
});

test('a variable that follows the world is neither shown nor restored', async () => {
  const { system, play, game, variables, shown } = await playing();
  const sprites = constant('sprites', new Map());
  system('draw', [sprites], () => sprites.value.set(sprites.value.size, {}));
  play(2);
  variables.setFollowsWorld(sprites, true);
  play(1);
  await game.seek(1);
  expect(sprites.value.size).toBe(3);
  await game.seek('now');
  expect([await shown(), variables.describe()]).toEqual([
    {},
    [{ name: 'sprites', site: sprites.site, state: 'left out', why: 'only systems that draw use it' }],
  ]);
});

test('onChange hears of each change in the snapshot after it, and of no rewind', async () => {
  const { system, play, game, variables } = await playing();
  const [a, b] = [variable('a', 0), variable('b', [])];
  const heard = [];
  variables.onChange = ({ name }) => heard.push(name);
  system('first', [a, b], () => heard.push('first') && a.value++);
  system('second', [a, b], () => heard.push('second') && b.value.push(1));
  play(2);
  await game.seek(1);
  await game.seek('now');
  expect(heard.join(' ')).toBe('first a second b first a second b');
});

test("two worlds share the variables, and neither takes the other's entities for data", async () => {
  const variables = new GameVariables();
  const [one, two] = [await playing('miniplex', { variables }), await playing('koota', { variables })];
  const [hero, score] = [variable('hero', one.spawn(0)), variable('score', 0)];
  one.system('move', [hero], () => hero.value.Body.x++);
  two.system('count', [score], () => score.value++);
  for (let i = 0; i < 3; i++) for (const each of [one, two]) each.play();
  await two.game.seek(1);
  expect([score.value, hero.value.Body.x, (await one.shown()).score]).toEqual([1, 3, 1]);
});

test('holds knows the objects that variables have now', () => {
  const variables = new GameVariables();
  const [first, second] = [{}, {}];
  const grid = variable('grid', first);
  variables.add(grid);
  const held = () => [variables.holds(first), variables.holds(second)];
  expect(held()).toEqual([true, false]);
  grid.value = second;
  expect(held()).toEqual([false, true]);
  variables.remove(grid);
  expect(held()).toEqual([false, false]);
});
