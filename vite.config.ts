import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { lessonCatalogue } from './scripts/lesson-catalogue.js';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** The demo and the tests import the package by its own name, and get its source. */
export const alias = [
  { find: /^tickscope$/, replacement: path('ecs/index.ts') },
  { find: /^tickscope\/(bitecs|koota|miniplex)$/, replacement: path('bridge/adapters/$1/index.ts') },
  { find: /^tickscope\/(\w+)$/, replacement: path('bridge/$1/index.ts') },
];

/** Builds the dashboard or, with `--mode demo`, the demo's page inside it. */
export default defineConfig(({ mode }) => ({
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
    chunkSizeWarningLimit: 1000,
  },
}));
