import { component, saveWorld, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../protocol/commands.js';
import { attach, refusal } from '../attach.fixture.js';

const Health = component('Health', { hp: t.i32() });

test('a read-only world can be read and recorded, and the agent refuses every other command', async () => {
  const world = new World();
  const hero = String(world.spawn(Health));
  world.system('heal', () => world.query(Health).each((_, health) => health.hp++));
  const { game } = await attach(world, { readOnly: true });
  world.tick(1);
  const before = saveWorld(world);
  const refused = [];
  for (const name of Object.keys(COMMANDS))
    if ((await refusal(game.command(name, {}))).startsWith('read-only: This world is read-only')) refused.push(name);
  expect(
    Object.keys(COMMANDS)
      .filter((name) => !refused.includes(name))
      .sort(),
  ).toEqual(['cancelFiles', 'getPart', 'highlight', 'pick', 'record', 'saveWorld']);
  expect(await refusal(game.set(hero, 'Health.hp', 9))).toMatch(/^read-only/);
  expect([saveWorld(world), world.paused]).toEqual([before, false]);
  expect((await game.entity(hero, { frame: 0 })).components.Health.hp).toBe(0);
  expect((await game.saveRecording()).length).toBeGreaterThan(0);
  expect(game.info.capabilities).toMatchObject({
    history: true,
    edit: expect.stringMatching(/read-only/),
    seek: expect.any(String),
  });
});

test('an exception in a read-only world reaches the game, since no viewer could resume it', async () => {
  const { world } = await attach(new World(), { readOnly: true });
  world.system('fail', () => {
    throw new Error('boom');
  });
  expect(() => world.tick(1)).toThrow('boom');
  expect(world.paused).toBe(false);
});
