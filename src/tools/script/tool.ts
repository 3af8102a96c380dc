import { isInside } from '../../checkout/paths.js'
import { manifestFaultIn, nearestPackage, ownTestScript } from '../manifest.js'
import type { Project, Tool } from '../tool.js'

/** package.json's `test` script, whatever it starts. */
export const script: Tool = {
  runners: {
    script: { unused: ['envs', 'runner-version'] },
  },
  sign: 'a test script in package.json',
  // A package that has no script of its own does not ask for that of the whole workspace.
  claimsFolder: (folder, project) =>
    !isAboveOwnPackage(folder, project) && mayHaveScript(folder, project) ? 'surely' : undefined,
  suite: { language: 'JavaScript', title: 'a test script in package.json' },
  // From their caches, task runners would print an earlier run's output, and start no tool.
  inCommand: (_, { env }) => ({
    env: { TURBO_FORCE: env.TURBO_FORCE ?? 'true', NX_SKIP_NX_CACHE: env.NX_SKIP_NX_CACHE ?? 'true' },
  }),
  advice: async (project) => (await import('./advice.js')).scriptAdvice(project),
}

/** One that cannot be read may have it too, and no other suite must pass in its place. */
const mayHaveScript = (folder: string, { env }: Project): boolean =>
  ownTestScript(folder, env) !== undefined || manifestFaultIn(folder) !== undefined

function isAboveOwnPackage(folder: string, project: Project): boolean {
  const own = nearestPackage(project)
  return own !== undefined && own !== folder && isInside(folder, own)
}
