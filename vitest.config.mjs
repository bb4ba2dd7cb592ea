import { defineConfig } from 'vitest/config';

const project = (name, include, options = {}) => ({
  test: {
    name,
    include,
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    ...options,
  },
});

// What depends on the runtime's cryptography runs again inside Electron, which has BoringSSL for OpenSSL.
const electron = project('electron', ['test/**/*.both.test.ts'], {
  pool: 'forks',
  env: { ELECTRON_RUN_AS_NODE: '1' },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', ['test/{app,main,native-bridge,released,renderer,scripts}/**/*.test.ts']),
      electron,
      project('e2e', ['test/e2e/**/*.test.ts']),
      // Without isolation, a worker keeps one warm JVM for all its files.
      project('interop', ['test/interop/**/*.test.ts'], { isolate: false }),
      project('fuzz', ['test/fuzz/*.fuzz.ts'], { testTimeout: 0 }),
    ],
  },
});
