import * as bitecs from 'bitecs';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, test } from 'vitest';
import { play } from '../conformance/play.fixture.js';

test('a pair whose target is dead has its values at every moment of a scrub, and after it', async () => {
  const [world, Hp] = [bitecs.createWorld(), []];
  const Owns = bitecs.createRelation(bitecs.withStore(() => ({ since: [], age: [] })));
  const Aim = bitecs.createRelation(bitecs.makeExclusive);
  const hero = bitecs.addEntity(world);
  const targets = () => bitecs.getRelationTargets(world, hero, Owns).sort();
  const { game, run } = await play(
    (options) => fromBitecs(bitecs, world, { ...options, components: { Hp, Owns, Aim } }),
    (frame) => {
      if (frame % 3 !== 0) {
        const eid = bitecs.addEntity(world, Hp);
        // Aiming at another makes bitecs lose track of who owns the one before.
        bitecs.addComponents(world, hero, Owns(eid), Aim(eid));
        [Hp[eid], Owns(eid).since[hero], Owns(eid).age[hero]] = [6, frame, 0];
      }
      for (const eid of targets()) Owns(eid).age[hero]++;
      for (const eid of [...bitecs.query(world, [Hp])]) {
        Hp[eid] -= 1 + (eid % 2);
        if (Hp[eid] < 0) bitecs.removeEntity(world, eid);
      }
    },
  );
  const owned = () =>
    targets().map((eid) => [eid, bitecs.entityExists(world, eid), Owns(eid).since[hero], Owns(eid).age[hero]]);
  const first = [[]];
  for (let frame = 1; frame <= 20; frame++) first.push(owned(run(1)));
  expect(first[20].some(([, isAlive]) => !isAlive)).toBe(true);
  for (const frame of [...[...first.keys()].slice(0, 20).reverse(), 13, 4, 18, 'now', 9]) {
    await game.seek(frame);
    expect([frame, owned()]).toEqual([frame, first[frame] ?? first[20]]);
  }
  for (let frame = 10; frame <= 20; frame++) await game.step().then(() => expect(owned()).toEqual(first[frame]));
});
