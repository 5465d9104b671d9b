import type { World } from 'tickscope';
import { Quest, STEP_TICKS } from '../shared/components.js';
import type { Command, QuestStatus } from '../shared/messages.js';
import { KeyRepeat, type StateName, States } from './components.js';
import type { Action, Controls } from './controls.js';
import type { Link } from './link.js';

/** Longer than a step, so that a slow tap is still one step. */
const FIRST_REPEAT_TICKS = 11;

interface State {
  /** What an action means in this state, if anything. */
  commandFor(action: Action): Command | undefined;
  /** For each status of the quest that this state does not show: the state to push, or `pop`. */
  readonly on: Partial<Record<QuestStatus, StateName | 'pop'>>;
}

const STATES: Record<StateName, State> = {
  title: {
    commandFor: ({ type }) => (type === 'confirm' ? { type: 'start' } : undefined),
    on: { playing: 'play', over: 'play' },
  },
  play: {
    commandFor: (action) => (action.type === 'confirm' || action.type === 'cancel' ? undefined : action),
    on: { waiting: 'pop', over: 'gameOver' },
  },
  gameOver: {
    commandFor({ type }) {
      if (type === 'confirm') return { type: 'start' };
      return type === 'cancel' ? { type: 'quit' } : undefined;
    },
    on: { waiting: 'pop', playing: 'pop' },
  },
};

/** The state on top of the stack. */
export const stateOf = (world: World): StateName => world.resource(States).stack.at(-1) ?? 'title';

/** Adds the systems that turn input into commands, and that keep the stack of states. */
export function addStates(world: World, controls: Controls, link: Link): void {
  function sendCommands(): void {
    const repeat = world.resource(KeyRepeat);
    const actions = controls.take();
    const direction = controls.held.at(-1);
    if (actions.some(({ type }) => type === 'step')) repeat.wait = FIRST_REPEAT_TICKS;
    else if (direction && repeat.wait-- <= 1) {
      repeat.wait = STEP_TICKS;
      actions.push({ type: 'step', direction });
    }
    for (const action of actions) {
      const command = STATES[stateOf(world)].commandFor(action);
      if (command) link.send(command);
    }
  }
  world.system('sendCommands', sendCommands, { phase: 'input' });

  // The stack follows the server rather than the keys, so rewinding the server past a death takes "game over" away.
  world.system('changeState', () => {
    const change = STATES[stateOf(world)].on[world.resource(Quest).status];
    const { stack } = world.resource(States);
    if (change === 'pop') stack.pop();
    else if (change) stack.push(change);
  });
}
