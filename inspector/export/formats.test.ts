import { ChildOf, Name } from 'tickscope';
import { expect, test } from 'vitest';
import { attach } from '../../bridge/agent/attach.fixture.js';
import * as game from '../../ecs/game.fixture.js';
import { csvRow, csvText, spawnCall } from './formats.js';

test('text that starts like a formula stays text, and numbers stay numbers', () => {
  expect(['=1+1', ' @x', '-2', '\t1', 'a,"b"', 'a;=b', 'plain'].map(csvText)).toEqual([
    "'=1+1",
    "' @x",
    "'-2",
    '"\'\t1"',
    '"a,""b"""',
    '"a;=b"',
    'plain',
  ]);
  const columns = [
    ['x', 'f32'],
    ['y', 'f64'],
    ['o', 'object'],
  ].map(([name, kind]) => ({ component: 'C', field: { name, kind } }));
  const row = {
    id: '1',
    name: '+cmd',
    has: ['C'],
    components: { C: { x: Math.fround(-0.1), y: -Infinity, o: [NaN] } },
  };
  expect(csvRow(row, [...columns, { component: 'D', field: { name: 'z' } }])).toBe(
    `1,'+cmd,C,-0.1,'-Infinity,"[{""$"":""number"",""v"":""NaN""}]",\r\n`,
  );
});

test('a copied spawn call, when run, spawns an equal entity', async () => {
  const { Everything, Frozen, Owns, Team } = game;
  const { world, game: client } = await attach();
  const other = world.spawn();
  const object = { 'a b': [new Map([[1n, new Date(5)]]), new Set([-0]), new Int8Array([1]), undefined] };
  world.spawn(
    Name('"x"\n'),
    Everything({ f32: 0.1, f64: NaN, entity: other, color: 0xff, object }),
    Frozen,
    Owns(other, { count: 2 }),
    ChildOf(other),
    Team('blue'),
  );
  const { components } = await client.entity('2');
  const scope = { world, Name, ChildOf, ...game };
  const copy = new Function(...Object.keys(scope), `return ${spawnCall(components, await client.components())}`)(
    ...Object.values(scope),
  );
  expect((await client.entity(String(copy))).components).toEqual(components);
});
