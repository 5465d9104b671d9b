import { expect, test } from '../fixtures.js';

test('past each limit comes a clear refusal, within a small heap, and the world is untouched', async ({
  node,
  hub,
}) => {
  const program = node(['--max-old-space-size=160', 'e2e/programs/past-limits.js', hub.url]);
  expect(await program.exited).toBe(0);
  const { refusals, frame, entities, megabytes } = JSON.parse(program.output());
  const expected = {
    message: /^too-large: .*32 MiB/,
    valueDepth: /^bad-value: .*nested too deeply/,
    encodedDepth: /^bad-value: .*more than 64 deep/,
    pathDepth: /^bad-argument: .*at path.*32/,
    queryLength: /^bad-query: .*limit is 4000/,
    queryDepth: /^bad-query: .*more than 32 deep/,
    rows: /^bad-argument: .*at limit.*10000/,
    steps: /^bad-argument: .*1 to 1000000/,
    worldFile: /^too-large: .*256 MiB/,
    worldDepth: /^bad-file: .*entities\[0\].*more than 64 deep/,
    packed: /^too-large: .*1025 MiB/,
    unpacked: /^too-large: .*2048 MiB/,
    bomb: /^bad-file: .*damaged/,
  };
  expect(refusals).toEqual(
    Object.fromEntries(Object.entries(expected).map(([name, text]) => [name, expect.stringMatching(text)])),
  );
  expect([frame, entities]).toEqual([0, 1]);
  // The heap's cap leaves out buffers, and the bomb unpacks to 4,096 MiB.
  expect(megabytes).toBeLessThan(1000);
});
