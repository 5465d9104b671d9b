import { component, Name, resource, t, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { expect, onTestFinished, test } from 'vitest';
import { isCheckMet } from './checks.js';

const Health = component('Health', { hp: t.i32() });
const Score = resource('Score', { points: t.i32() });
const DASHBOARD = { query: '', entity: undefined, system: undefined, monitors: [], panels: [], writers: [] };

async function checker() {
  const world = new World({ isolated: true });
  world.spawn(Name('Ann'), Health({ hp: 5 }));
  world.spawn(Name('Bob'), Health({ hp: 50 }));
  world.resource(Score);
  const { port1, port2 } = new MessageChannel();
  const scope = inspect(world, { url: false, port: port1 });
  const client = await connect(port2);
  onTestFinished(() => {
    client.close();
    scope.close();
    port1.close();
  });
  const game = await client.world();
  return (check, dashboard = {}) => isCheckMet(check, game, { ...DASHBOARD, ...dashboard });
}

test('the query bar counts in any wording, but not empty, half-typed or as a search for a name', async () => {
  const check = await checker();
  const typing = (query, typed) =>
    Promise.all(typed.map((text) => check({ kind: 'queryBar', query }, { query: text })));
  expect(await typing('Health.hp < 10', ['Health <= 5', 'Health', 'Health.hp <', 'Ann'])).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(await typing('Health', ['health', ' '])).toEqual([true, false]);
});

test('a check that names what the world lacks is a fault, and not a step that is never completed', async () => {
  const check = await checker();
  await expect(check({ kind: 'matches', query: 'Helth' })).rejects.toThrow('Did you mean "Health"?');
  await expect(check({ kind: 'queryBar', query: 'Helth' })).rejects.toThrow('Unknown component');
  await expect(check({ kind: 'next', system: 'move' })).rejects.toThrow('no system called "move"');
  await expect(check({ kind: 'resource', path: 'Score.pints', equals: 0 })).rejects.toThrow('Score.pints');
});
