import { defineConfig } from 'vitest/config'
import { viteEmbed } from './scripts/embed.mjs'

const project = (name, include, exclude, timeout) => ({
  plugins: [viteEmbed],
  test: {
    name,
    include: [include],
    exclude: ['__tests__/fixtures/**', ...exclude],
    setupFiles: ['__tests__/support/setup.js'],
    testTimeout: timeout,
    hookTimeout: timeout,
  },
})

export default defineConfig({
  test: {
    // The tests mostly wait for child processes.
    maxWorkers: 3,
    projects: [
      project('quick', '__tests__/**/*.test.js', ['**/*.slow.test.js'], 180_000),
      project('slow', '__tests__/**/*.slow.test.js', [], 2_400_000),
    ],
  },
})
