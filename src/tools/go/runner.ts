import { spawnSync } from 'node:child_process'
import { posix, resolve } from 'node:path'
import { statOf } from '../../checkout/paths.js'
import { InstallError } from '../../model/errors.js'
import { onPath } from '../../process/on-path.js'
import { drivenBy } from '../../run/drive.js'
import { shareOf } from '../../run/shard.js'
import { at, parseJson, textOf } from '../../text/json.js'
import { escapedPattern } from '../../text/shell.js'
import type { Runner } from '../context.js'

/** A folder is a package only with its leading dot. */
const packageOf = (target: string, cwd: string): string =>
  /^\.|^\//.test(target) || !statOf(resolve(cwd, target.replace(/\/\.\.\.$/, '')))
    ? target
    : `./${target.endsWith('.go') ? posix.dirname(target) : target}`

export const runGo: Runner = drivenBy({
  title: 'go test',
  find({ env }) {
    const program = onPath('go', env)
    if (!program) throw new InstallError('go is not on PATH. Install it before this step, as with actions/setup-go.')
    return { program: [program], name: ['go'] }
  },
  format: 'go',
  logged: (line) => (line.startsWith('{') ? (textOf(at(parseJson(line), 'Output')) ?? '') : `${line}\n`),
  invocation({ targets, args, jobs, shard, failed }, _report, _scratch, { cwd, env }) {
    const named = targets.length > 0 ? [...new Set(targets.map((target) => packageOf(target, cwd)))] : ['./...']
    const tags = args.flatMap((word, index) =>
      word === '-tags' ? `-tags=${args[index + 1]}` : word.startsWith('-tags=') ? word : [],
    )
    const listed = shard && spawnSync('go', ['list', '-e', ...tags, ...named], { cwd, env, encoding: 'utf8' })
    // If they cannot be listed, go test says why.
    const packages =
      listed?.status === 0 ? shareOf(listed.stdout.split('\n').filter(Boolean), (name) => name, shard).items : named
    if (packages.length === 0) return {}
    const only = failed ? [`-run=^(${[...new Set(failed.map(({ name }) => name.split('/')[0]))].join('|')})$`] : []
    return { args: ['test', '-json', ...(jobs ? [`-p=${jobs}`] : []), ...packages, ...args, ...only] }
  },
  targetOf: ({ suite }) => suite,
  rerun: ({ name }, target) => [
    'test',
    target,
    '-run',
    name
      .split('/')
      .map((part) => `^${escapedPattern(part)}$`)
      .join('/'),
  ],
})
