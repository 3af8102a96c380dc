import { ownTestScript } from '../manifest.js'
import type { Tool } from '../tool.js'

/** package.json's `test` script, whatever it starts. */
export const script: Tool = {
  runners: {
    script: { load: async () => (await import('./runner.js')).runTestScript, unused: ['envs', 'runner-version'] },
  },
  sign: 'a test script in package.json',
  ownsFolder: (folder, { env }) => ownTestScript(folder, env) !== undefined,
  suite: { language: 'JavaScript', title: 'a test script in package.json' },
  advice: async (project) => (await import('./advice.js')).scriptAdvice(project),
}
