import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';
import { lessonCatalogue } from './scripts/lesson-catalogue.js';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** The demo and the tests import the package by its own name, and get its source. */
export const alias = [
  { find: /^tickscope$/, replacement: path('ecs/index.ts') },
  { find: /^tickscope\/(bitecs|koota|miniplex)$/, replacement: path('bridge/adapters/$1/index.ts') },
  { find: /^tickscope\/(\w+)$/, replacement: path('bridge/$1/index.ts') },
];

/** What the Vite plugin serves to a game under `auto`. As a bundle it loads in a few requests, and not in hundreds. */
const autoBundle: UserConfig = {
  resolve: { alias: { './node-socket.js': path('bridge/transport/node-socket.browser.ts') } },
  build: {
    lib: {
      formats: ['es'],
      entry: {
        page: path('bridge/auto/game.ts'),
        runtime: path('ecs/index.ts'),
        agent: path('bridge/agent/index.ts'),
        bitecs: path('bridge/adapters/bitecs/index.ts'),
        koota: path('bridge/adapters/koota/index.ts'),
        miniplex: path('bridge/adapters/miniplex/index.ts'),
      },
    },
    outDir: path('dist/auto-bundle'),
    target: 'es2022',
    minify: false,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { output: { comments: false } },
  },
};

/** The dashboard or, with `--mode demo`, the demo's page inside it. */
const pages = (mode: string): UserConfig => ({
  root: path(mode === 'demo' ? 'demo-game' : 'inspector'),
  base: './',
  plugins: [react(), mode === 'demo' && lessonCatalogue(path('demo-game/lessons'))],
  resolve: { alias },
  worker: { format: 'es' },
  build: {
    outDir: path(mode === 'demo' ? 'dist/dashboard/demo-game' : 'dist/dashboard'),
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    // The dashboard is loaded from this machine, in one piece.
    chunkSizeWarningLimit: 1100,
  },
});

export default defineConfig(({ mode }) => (mode === 'auto' ? autoBundle : pages(mode)));
