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

test.each([
  ['the runtime', () => new World()],
  ['another library', ({ fromMiniplex }) => fromMiniplex(new MiniplexWorld())],
])('scope.schedule runs a list in a game of %s, with unnamed and repeated functions', (_, create) => {
  const log = [];
  const system = (name) => (dt) => log.push(`${name} ${dt}`);
  const move = (dt) => log.push(`move ${dt}`);
  agentStubs.inspect(create(adapterStubs)).schedule([move, system('a'), move, system('b')])(1);
  expect(log).toEqual(['move 1', 'a 1', 'move 1', 'b 1']);
});

test('a list whose names a build has lost still draws while the game has paused itself, and stays its own loop', () => {
  const log = [];
  const [move, draw] = ['move', 'draw'].map((name) => () => log.push(name));
  const world = new World();
  const tick = agentStubs.inspect(world).schedule([move, draw], { always: [draw] });
  world.paused = true;
  tick(1);
  const scope = agentStubs.inspect(adapterStubs.fromMiniplex(new MiniplexWorld()));
  for (const loop of [scope.schedule([move]), scope.schedule([draw])]) loop();
  expect(log).toEqual(['draw', 'move', 'draw']);
});

test('scope.system and scope.frame give back the functions themselves', () => {
  const scope = agentStubs.inspect(adapterStubs.fromMiniplex(new MiniplexWorld()));
  const run = () => {};
  expect([scope.system('draw', run, { always: true }), scope.frame(run)]).toEqual([run, run]);
});
