import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { digestSources } from './src-main/store/engineDigest.ts';

// Build with `npm run build`. Unlike electron-vite's own command, it is safe beside other builds and a running Withy.
export default defineConfig({
  main: {
    define: { BUILT_ENGINE_DIGEST: JSON.stringify(digestSources(process.cwd())) },
    // From its ES modules, only the little that is used goes into the bundle.
    resolve: { alias: { 'ml-matrix': join(process.cwd(), 'node_modules/ml-matrix/src/index.js') } },
    build: {
      // What every command needs is bundled, because finding its many small files takes longer than a small run.
      externalizeDeps: {
        exclude: ['commander', 'fft.js', 'jsonc-parser', 'fastest-levenshtein', 'jsep', 'ml-matrix', 'zod'],
      },
      rolldownOptions: {
        input: {
          desktop: 'src-main/desktop/main.ts',
          api: 'src-main/api/index.ts',
          cli: 'src-main/cli/main.ts',
          worker: 'src-main/workers/worker.ts',
          teamThread: 'src-main/workers/teamThread.ts',
        },
        preserveEntrySignatures: 'exports-only',
        output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      externalizeDeps: false,
      lib: { entry: 'src-main/desktop/preload.ts', formats: ['cjs'] },
      rolldownOptions: { output: { entryFileNames: 'preload.cjs' } },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [react()],
    build: {
      minify: true,
      chunkSizeWarningLimit: 4000,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
});
