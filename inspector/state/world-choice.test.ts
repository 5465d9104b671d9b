import { expect, test } from 'vitest';
import { choiceOf, chooseWorld, isSceneChange } from './world-choice.js';

const entry = (name, id, via = 'postMessage') => ({ game: { info: { name, id } }, via });
const [traffic, swarm, node] = [entry('traffic', 'a'), entry('swarm', 'b'), entry('swarm-node', 'c', 'WebSocket')];

test('an embedded world is followed to the next scene even if the user chose it, and a world at the hub is waited for', () => {
  expect(chooseWorld([node, swarm], [swarm], choiceOf(traffic, false))).toBe(swarm);
  expect(chooseWorld([swarm], [swarm], choiceOf(node, false))).toBeUndefined();
});

test('a change of scene is told apart from a reload and from a pick of another world', () => {
  const [choice, reloaded] = [choiceOf(traffic, true), entry('traffic', 'd')];
  expect(isSceneChange(choice, swarm, [swarm])).toBe(true);
  expect(isSceneChange(choice, reloaded, [reloaded])).toBe(false);
  expect(isSceneChange(choice, swarm, [traffic, swarm])).toBe(false);
  expect(isSceneChange(choice, node, [node])).toBe(false);
});
