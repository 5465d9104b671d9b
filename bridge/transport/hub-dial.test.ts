import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { probingDial } from './hub-dial.js';

/** A server that refuses every WebSocket, and a dial to it whose probe says `state.result`, on a clock of our own. */
async function refusingServer(result) {
  const state = { result, seconds: 0, tries: [] };
  const server = createServer().on('upgrade', (_, socket) => {
    state.tries.push(state.seconds);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => state.seconds * 1000);
  onTestFinished(() => [clock.mockRestore(), server.close()]);
  const dial = probingDial(`ws://127.0.0.1:${server.address().port}/game`, async () => state.result);
  /** Dials every two seconds, as a link does, and gives the last refusal. */
  const dialUntil = async (end) => {
    let message;
    for (; state.seconds < end; state.seconds += 2) ({ message } = await dial().catch((error) => error));
    return message;
  };
  return { state, dialUntil };
}

test('while no server is there, a socket is tried every five minutes, and at once when one comes up', async () => {
  const { state, dialUntil } = await refusingServer('down');
  expect(await dialUntil(400)).toMatch(/^No hub accepts a connection at 127.0.0.1:\d+. Start one/);
  state.result = 'up';
  await dialUntil(410);
  expect(state.tries).toEqual([0, 300, 400]);
});

test.each([
  ['up', /refuses the WebSocket/],
  ['unknown', /Content Security Policy/],
])('while probes say %s, tries become rarer, down to one a minute', async (result, reason) => {
  const { state, dialUntil } = await refusingServer(result);
  expect(await dialUntil(200)).toMatch(reason);
  expect(state.tries).toEqual([0, 2, 4, 8, 16, 32, 64, 124, 184]);
});
