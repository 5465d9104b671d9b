import { tickscope } from 'tickscope/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [tickscope({ auto: true })],
  // The examples share one node_modules, so each needs its own cache.
  cacheDir: '../../node_modules/.vite/miniplex-three',
});
