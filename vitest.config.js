import { defineConfig } from 'vitest/config';
import './scripts/hub-dir.js';
import { alias } from './vite.config.ts';

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{ecs,bridge,inspector,demo-game,docs,scripts}/**/*.test.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Tests wait for conditions. These only end one that would wait for ever.
    testTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
  },
});
