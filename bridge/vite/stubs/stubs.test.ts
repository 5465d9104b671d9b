import { World as MiniplexWorld } from 'miniplex';
import { World } from 'tickscope';
import * as agent from 'tickscope/agent';
import * as bitecs from 'tickscope/bitecs';
import * as koota from 'tickscope/koota';
import * as miniplex from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import * as adapterStubs from './adapters.js';
import * as agentStubs from './agent.js';

test('the stubs have all that the entry points export', () => {
  const namesIn = (...modules) => modules.flatMap(Object.keys).sort();
  expect(namesIn(agentStubs)).toEqual(namesIn(agent));
  expect(namesIn(adapterStubs)).toEqual(namesIn(bitecs, koota, miniplex));
});

test.each([
  ['the runtime', () => new World()],
  ['another library', ({ fromMiniplex }) => fromMiniplex(new MiniplexWorld())],
])('scope.schedule runs a game of %s as it does when inspected', (_, create) => {
  const play = ({ inspect }, adapters) => {
    const log = [];
    const system = (name) => (dt) => log.push(`${name} ${dt}`);
    const scope = inspect(create(adapters), { url: false });
    const first = scope.schedule({ move: system('move'), draw: system('draw') }, { always: ['draw'] });
    first(1);
    const second = scope.schedule({ steer: system('steer'), move: system('new move') });
    first(2);
    second(3);
    scope.close();
    return log;
  };
  const expected = ['move 1', 'draw 1', 'steer 2', 'new move 2', 'steer 3', 'new move 3'];
  expect([play(agent, miniplex), play(agentStubs, adapterStubs)]).toEqual([expected, expected]);
});

test('scope.system and scope.frame give back the functions themselves', () => {
  const scope = agentStubs.inspect(adapterStubs.fromMiniplex(new MiniplexWorld()));
  const run = () => {};
  expect([scope.system('draw', run, { always: true }), scope.frame(run)]).toEqual([run, run]);
});
