import react from '@vitejs/plugin-react';
import { tickscope } from 'tickscope/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  // The examples share one node_modules, so each needs its own cache.
  cacheDir: '../../node_modules/.vite/koota-r3f',
  plugins: [react(), tickscope({ auto: true })],
});
