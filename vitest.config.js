import { defineConfig } from 'vitest/config'
import { v8Flags } from './__tests__/support/v8-flags.js'
import { compiledSource } from './scripts/compiled-source.mjs'

const source = await compiledSource()

const OWN_PROCESSES = { GOLDGATE_TEST_OWN_PROCESSES: '1' }

const project = (name, include, exclude, timeout, more) => ({
  plugins: [source],
  test: {
    name,
    include: [include],
    exclude: ['__tests__/fixtures/**', ...exclude],
    setupFiles: ['__tests__/support/setup.js'],
    testTimeout: timeout,
    hookTimeout: timeout,
    ...more,
  },
})

export default defineConfig({
  test: {
    // The tests often wait for a child process or a timer.
    maxWorkers: 3,
    projects: [
      project('quick', '__tests__/**/*.test.js', ['**/*.{slow,offline}.test.js'], 180_000, {
        isolate: false,
        execArgv: [...v8Flags(), '--min-semi-space-size=32', '--max-semi-space-size=32'],
        globalSetup: '__tests__/support/surroundings.js',
      }),
      project('slow', '__tests__/**/*.slow.test.js', [], 2_400_000, { env: OWN_PROCESSES }),
      // A slow test starts these, in a network namespace that has only loopback.
      ...(process.env.GOLDGATE_TEST_OFFLINE
        ? [project('offline', '__tests__/**/*.offline.test.js', [], 600_000, { env: OWN_PROCESSES })]
        : []),
    ],
  },
})
