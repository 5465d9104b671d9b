import { expect, test } from 'vitest';
import { socketParam } from './loopback.js';

const read = (server) => socketParam(new URLSearchParams({ server }), 'server');

test.each(['ws://127.0.0.1:9000', 'ws://localhost:1/game', 'ws://[::1]:80'])('%s is on this machine', (address) => {
  expect(read(address)).toBe(address);
});

test.each([
  'ws://site.invalid',
  'ws://127.0.0.1.site.invalid',
  'ws://127.0.0.1@site.invalid',
  'http://127.0.0.1',
  '127.0.0.1:9000',
  '',
])('"%s" is refused as a server', (address) => {
  expect(() => read(address)).toThrow(/must be on this machine/);
});
