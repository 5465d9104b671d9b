import { readFileSync } from 'node:fs';
import { inspect } from 'tickscope/agent';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testHub } from '../agent/attach.fixture.js';
import { decodeResult } from '../client/results.js';
import { dialSocket, socketUrl } from '../transport/websocket.js';
import { COMMANDS } from './commands.js';
import { exchangeWorld } from './exchange.fixture.js';
import { parseGameMessage } from './messages.js';
import { VIEWS } from './views.js';

// Each turn is what a viewer of protocol 1 sent, and what it got. WORLD stands for the run's random id.
const TURNS = JSON.parse(readFileSync(new URL('v1.fixture.json', import.meta.url), 'utf8'));

/** These depend on the clock, on memory or on a file's packing, and error messages may be improved. */
const UNSTABLE = /^(ms|p95|recent|resolution|megabytes|bytes|message)$/;

/** Fields may be added to an answer, and none may go or change. */
const stable = (value) => JSON.parse(JSON.stringify(value, (key, held) => (UNSTABLE.test(key) ? undefined : held)));

test('a viewer of protocol 1 gets the same answers through a hub', async () => {
  // The agent slices steps and views by time. On a clock that only moves when it is read, a busy machine adds no update.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    now += 0.0001;
    return now;
  });
  onTestFinished(() => clock.mockRestore());
  const hub = await testHub();
  const world = exchangeWorld();
  onTestFinished(
    inspect(world, {
      name: 'arena',
      url: hub.gameUrl,
      history: { everySystem: true },
      pick: () => 1,
      highlight: () => {},
    }).close,
  );
  const transport = await dialSocket(socketUrl(hub.url, '/viewer'));
  onTestFinished(() => transport.close());
  const received = [];
  let run = 'WORLD';
  const message = (text) => {
    run = JSON.parse(text).info?.id ?? run;
    received.push(JSON.parse(text.replaceAll(run, 'WORLD')));
  };
  transport.listen({ message, closed: () => {} });
  for (const { sent, got } of TURNS) {
    transport.send(JSON.stringify(sent).replace('WORLD', run));
    await expect.poll(() => received.length).toBeGreaterThanOrEqual(got.length);
    // The game may join before or after the viewer has been welcomed.
    const answers = received
      .splice(0, got.length)
      .sort((a, b) => Number(a.type === 'welcome') - Number(b.type === 'welcome'));
    expect(answers, JSON.stringify(sent)).toMatchObject(stable(got));
  }
  expect(received).toEqual([]);
});

test('the answers of a game of protocol 1 are still understood', () => {
  const views = new Map();
  for (const { sent, got } of TURNS) {
    if (sent.type === 'read' || sent.type === 'subscribe') views.set(sent.id, sent.name);
    for (const answer of got) {
      expect(parseGameMessage(JSON.stringify(answer))).toEqual(answer);
      if (views.has(answer.id) && !answer.error) expect(decodeResult(views.get(answer.id), answer.value)).toBeDefined();
    }
  }
  const asked = new Set(TURNS.map(({ sent }) => sent.name));
  expect([...asked].filter((name) => name && !Object.hasOwn({ ...COMMANDS, ...VIEWS }, name))).toEqual(['fly']);
});
