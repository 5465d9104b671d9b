import { World } from 'tickscope';
import { connect } from 'tickscope/client';
import { expect, onTestFinished, test } from 'vitest';
import { Position } from '../../../ecs/game.fixture.js';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { attach, rawViewer, refusal } from '../attach.fixture.js';

async function twoViewers() {
  const world = new World();
  world.spawnMany(10, Position);
  world.system('move', () => world.query(Position).each((_, position) => position.x++));
  const { game, hub } = await attach(world);
  const client = await connect(hub.url);
  onTestFinished(() => client.close());
  return { one: game, other: await client.world() };
}

const save = (game) => game.command('saveWorld', {});
const fetchPart = (game, { id }) => game.command('getPart', { id, offset: 0 }).then(atob);
const GONE = 'interrupted: That file is no longer waiting. Start again.';

test("a cancel drops the viewer's own files, waiting or still being made, and no other's", async () => {
  const { one, other } = await twoViewers();
  await one.step(2000);
  const [mine, theirs] = [await save(one), await save(other)];
  const recordings = [one, other].map((game) => refusal(game.saveRecording()));
  await other.command('cancelFiles', {});
  expect(await Promise.all(recordings)).toEqual(['it was not refused', 'interrupted: Saving was cancelled.']);
  expect([await fetchPart(one, mine), await refusal(fetchPart(other, theirs))]).toEqual([
    expect.stringContaining('Position'),
    GONE,
  ]);
});

test("a viewer can neither fetch another's file, nor add to it or load it", async () => {
  const { one, other } = await twoViewers();
  const file = await save(one);
  const tries = [
    fetchPart(other, file),
    other.command('putPart', { id: file.id, data: 'AA==' }),
    other.command('loadWorld', { id: file.id }),
  ];
  expect(await Promise.all(tries.map(refusal))).toEqual([GONE, GONE, GONE]);
  expect(await fetchPart(one, file)).toHaveLength(file.bytes);
});

test('three files wait for each viewer, however many have come and gone', async () => {
  const { one, other } = await twoViewers();
  const first = await save(one);
  const theirs = [];
  for (let i = 0; i < 4; i++) {
    theirs.push(await save(other));
    await fetchPart(one, await save(one));
  }
  expect(await fetchPart(one, first)).toHaveLength(first.bytes);
  const outcomes = await Promise.all(theirs.map((file) => refusal(fetchPart(other, file))));
  expect(outcomes).toEqual([GONE, ...Array(3).fill('it was not refused')]);
});

test('a viewer that leaves takes its files along, while another stays', async () => {
  const { send, received, flush } = rawViewer(fromNative(new World()));
  const ask = async (viewer, id, name, params) => {
    send({ viewer, type: 'command', id, name, params });
    await flush();
    return received.find((message) => message.id === id);
  };
  const [mine, theirs] = [await ask('stays', 1, 'saveWorld', {}), await ask('leaves', 2, 'saveWorld', {})];
  send({ viewer: 'leaves', type: 'leave' });
  expect([
    await ask('stays', 3, 'getPart', { id: mine.value.id, offset: 0 }),
    await ask('leaves', 4, 'getPart', { id: theirs.value.id, offset: 0 }),
  ]).toMatchObject([{ value: expect.any(String) }, { error: { code: 'interrupted' } }]);
});
