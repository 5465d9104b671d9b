import { tickscope } from 'tickscope/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [tickscope({ auto: true })],
  // The examples share one node_modules, so each needs its own cache.
  cacheDir: '../../node_modules/.vite/bitecs-phaser',
  // This repository installs bitecs 0.3 under another name, beside 0.4. A game of your own needs no alias.
  resolve: { alias: { bitecs: 'bitecs3' } },
});
