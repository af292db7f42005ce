import { defineConfig } from 'vitest/config';

export default defineConfig({
  base: './',
  logLevel: 'error',
  build: {
    assetsDir: 'editor',
    emptyOutDir: true,
    outDir: '../obj/bundle',
    license: { fileName: 'editor/licenses.txt' },
    chunkSizeWarningLimit: 1500,
  },
  test: { testTimeout: 90_000, hookTimeout: 120_000, fileParallelism: false, expect: { poll: { timeout: 20_000 } } },
});
