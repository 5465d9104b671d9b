import type { Entity, World } from 'tickscope';
import { Health, Position, Sprite } from '../shared/components.js';
import type { Command, ServerMessage } from '../shared/messages.js';
import { pickAt, type View } from '../shared/view.js';
import { encode, knownEntities } from './encode.js';
import { readMessage } from './read-message.js';
import { createSimulation } from './simulation.js';

/** How many commands wait for a paused world. Older ones are dropped. */
const INBOX_SIZE = 16;

/** The simulation with its clients, whatever carries their messages. */
export interface Host {
  readonly world: World;
  /** Adds a client, which is sent each new snapshot. Returns the function that removes it. */
  join(send: (text: string) => void): () => void;
  /** Takes a client's message, and ignores anything else. */
  receive(data: unknown): void;
  /** Picking and highlighting for `inspect`. They use the picture of the client that last sent its view. */
  readonly picture: {
    pick(x: number, y: number): Entity | undefined;
    highlight(entity: Entity | undefined): void;
  };
}

/** Creates the game that both the worker and the Node server run. All clients steer the one hero. */
export function createHost(seed: number): Host {
  const inbox: Command[] = [];
  const world = createSimulation(seed, inbox);
  const clients = new Set<{ send(text: string): void; snapshot?: string }>();
  let view: View | undefined;

  function publish(): void {
    if (clients.size === 0) return;
    const snapshot = JSON.stringify(encode(world));
    for (const client of clients) {
      if (client.snapshot !== snapshot) client.send(snapshot);
      client.snapshot = snapshot;
    }
  }
  // This system also runs while paused, so that edits, steps and rewinds show on the client's screen.
  world.system('publish', publish, { phase: 'render', always: true });

  function pick(x: number, y: number): Entity | undefined {
    const targets = knownEntities(world)
      .filter((entity) => world.has(entity, Sprite))
      .sort((a, b) => Number(world.has(a, Health)) - Number(world.has(b, Health)))
      .map((entity) => ({ entity, ...world.get(entity, Position) }));
    return view && pickAt(view, x, y, targets);
  }
  function highlight(entity: Entity | undefined): void {
    const message: ServerMessage = { type: 'highlight', id: entity ?? null };
    for (const client of clients) client.send(JSON.stringify(message));
  }

  return {
    world,
    picture: { pick, highlight },
    join(send) {
      const client = { send };
      clients.add(client);
      return () => clients.delete(client);
    },
    receive(data) {
      const message = readMessage(data);
      if (message?.type === 'view') view = message;
      else if (message && inbox.push(message) > INBOX_SIZE) inbox.shift();
    },
  };
}
