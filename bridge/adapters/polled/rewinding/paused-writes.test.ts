import { World } from 'miniplex';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { attach } from '../../../agent/attach.fixture.js';

const LOOPS = {
  'a list': (scope, systems) => scope.schedule(systems, { always: ['draw'] }),
  'wrapped systems': (scope, systems) => {
    const [move, draw] = [scope.system('move', systems.move), scope.system('draw', systems.draw, { always: true })];
    return () => [move(), draw()];
  },
  'a frame function': (scope, systems) => scope.frame(LOOPS['wrapped systems'](scope, systems)),
};

test.each(Object.keys(LOOPS))('in %s, an always system is not credited with a write made in a pause', async (loop) => {
  const entity = { x: 0, label: 0, picture: 0 };
  const options = { via: 'port', history: { everySystem: true } };
  const { game, scope } = await attach(fromMiniplex(new World([entity])), options);
  const tick = LOOPS[loop](scope, { move: () => entity.x++, draw: () => Object.assign(entity, { picture: entity.x }) });
  const frame = async () => {
    tick();
    await new Promise((resolve) => setImmediate(resolve));
  };
  await frame();
  await game.pause();
  entity.label++;
  await frame();
  await game.resume();
  await frame();
  expect((await game.systems()).map(({ writes }) => writes)).toEqual([['x'], ['picture']]);
});
