import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';

// A hub and a viewer in a process of their own, which follows what the dashboard's table, entity and systems do.

const hub = await startHub({ port: 0 });
let client;
let updates = 0;

async function join() {
  client = await connect(hub.url);
  return client.world();
}

const ASKS = {
  async watch() {
    const game = await join();
    const { rows } = await game.query('Position, Health', { limit: 1 });
    game.watch('Position, Health', { limit: 30, depth: 0 }, () => updates++);
    for (const view of ['status', 'systems', 'components']) game.subscribe(view, {}, () => {});
    // The game may replace this entity, and its view then says so.
    game.subscribe(
      'entity',
      { id: rows[0].id },
      () => {},
      () => {},
    );
  },
  leave() {
    client.close();
    return updates;
  },
  async timeline() {
    const timeline = await (await join()).timeline();
    client.close();
    return timeline;
  },
};

process.on('message', async (name) => process.send((await ASKS[name]()) ?? 'done'));
process.on('disconnect', () => process.exit());
process.send(hub.gameUrl);
