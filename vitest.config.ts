import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { LATE_WASM_OPTIMISING } from './src/v8-flags.js';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/file-setup.ts',
    // Files share a process, and with it the imported libraries, the loaded models and the running databases.
    isolate: false,
    execArgv: [LATE_WASM_OPTIMISING],
    server: { deps: { external: [/\/dist\/bundled\//] } },
    reporters: ['default', ...(process.env.FIRSTREPLY_TEST_NO_SKIPS ? ['./test/support/forbid-skips.ts'] : [])],
    // One more than the cores, since some tests mostly wait for a server or a browser.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    // Real models and databases on a small machine are slow to start; no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
