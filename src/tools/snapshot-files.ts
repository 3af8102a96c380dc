import { posix } from 'node:path'
import { parse } from 'smol-toml'
import { groupBy } from '../model/results.js'

/** The names that snapshot tools give their files, and that nothing else is likely to have. */
const CERTAIN =
  /(?:^|\/)(?:__snapshots__|__image_snapshots__|__file_snapshots__|goldenfiles)\/|\.(?:snap|snapshot|ambr|golden|expect|trycmd)$|\.(?:verified|approved|golden)\.\w+$/
/** What the same tools write beside a snapshot when it differs. */
const PENDING = /\.snap\.new\b|\.received\.\w+$|\.pending-snap$|\/__(?:diff|received)_output__\/|\.pyc$/
/** Logs end in .stdout and .stderr too, so those count only beside a trybuild or trycmd case. */
const COMPANIONS = ['.rs', '.toml']

export const isCertainSnapshot = (path: string): boolean => CERTAIN.test(path) && !PENDING.test(path)

/** Tells the usual names of snapshots among `files`, which are paths from one folder. `read` gives a file's text. */
export function snapshotMatcher(
  files: readonly string[],
  read: (path: string) => string | undefined,
): (path: string) => boolean {
  const all = new Set(files)
  const suites = new Map(
    files
      .filter((file) => posix.basename(file) === 'turnt.toml')
      .map((file) => [posix.dirname(file), turntExtensions(read(file) ?? '')]),
  )
  const stemOf = (file: string): string => file.slice(0, file.length - posix.extname(file).length)
  const stems = groupBy(suites.size > 0 ? all : [], stemOf)
  const isTurnts = (path: string): boolean => {
    let folder = posix.dirname(path)
    while (!suites.has(folder) && folder !== posix.dirname(folder)) folder = posix.dirname(folder)
    const extensions = suites.get(folder) ?? []
    const extension = extensions.find((ending) => path.endsWith(`.${ending}`))
    const siblings = extension ? stems.get(path.slice(0, -extension.length - 1)) : undefined
    return siblings?.some((other) => !extensions.includes(posix.extname(other).slice(1))) ?? false
  }
  return (path) => {
    if (CERTAIN.test(path)) return isCertainSnapshot(path)
    if (/\.std(?:out|err)$/.test(path) && COMPANIONS.some((ending) => all.has(stemOf(path) + ending))) return true
    return suites.size > 0 && isTurnts(path)
  }
}

/** A mistake in the file is for Turnt's runner to report. */
function turntExtensions(toml: string): string[] {
  type Env = { output?: object }
  try {
    const config = parse(toml) as Env & { envs?: Record<string, Env> }
    return Object.values(config.envs ?? { config }).flatMap(({ output }) => (output ? Object.keys(output) : 'out'))
  } catch {
    return ['out']
  }
}
