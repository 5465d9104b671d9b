import { defineConfig } from 'vite';

export default defineConfig({
  // The examples share one node_modules, so each needs its own cache.
  cacheDir: '../../node_modules/.vite/miniplex-three',
});
