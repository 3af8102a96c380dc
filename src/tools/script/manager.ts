import { dirname, join } from 'node:path'
import { withOnPath } from '../../process/environment.js'
import { onPath } from '../../process/on-path.js'
import { cachedTool } from '../../run/tool-cache.js'
import type { Context } from '../context.js'
import { manifestIn } from '../manifest.js'
import { isPlugAndPlay } from '../package.js'
import { type PackageManager, packageManagerOf } from '../package-manager.js'

/** The npm package of each manager, and its version where package.json names none. */
const PACKAGES: Record<string, [name: string, version: string]> = {
  pnpm: ['pnpm', '10.28.0'],
  'pnpm@6': ['pnpm', '6.35.1'],
  yarn: ['yarn', '1.22.22'],
  'yarn@berry': ['@yarnpkg/cli-dist', '4.12.0'],
  bun: ['bun', '1.3.5'],
}

interface Usable {
  manager: PackageManager
  env: Context['env']
  notes: string[]
}

/** The project's manager. If it is not on PATH, npm will do, unless the scripts or the packages need the real one. */
export async function usable(manager: PackageManager, folder: string, context: Context): Promise<Usable> {
  const { env } = context
  const { name, agent } = manager
  const source = PACKAGES[agent]
  if (onPath(name, env) || !source) return { manager, env, notes: [] }
  const isCalled = new RegExp(String.raw`\b${name}\b`).test(JSON.stringify(manifestIn(folder).scripts))
  if (!isCalled && !isPlugAndPlay(context))
    return { manager: packageManagerOf('npm'), env, notes: [`${name} is not on PATH, so npm ran the test script.`] }
  const version = manager.version ?? source[1]
  const program = await cachedTool(
    {
      name,
      version,
      program: join('node_modules', '.bin', name),
      installers: (target) => [
        [['npm', 'install', '--no-audit', '--no-fund', '--prefix', target, `${source[0]}@${version}`]],
      ],
      needs: 'npm',
      cure: `Put ${name} on PATH before this step.`,
    },
    context,
  )
  return { manager, env: withOnPath(env, dirname(program)), notes: [] }
}
