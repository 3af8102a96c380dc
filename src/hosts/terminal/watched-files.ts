import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { watch } from 'chokidar'
import { buildOutputIn } from '../../checkout/build-output.js'
import { gitFields, sharedAmong } from '../../checkout/git.js'
import { isOwnOutput, repositoryPath, statOf } from '../../checkout/paths.js'
import { causeOf, codeOf } from '../../model/errors.js'

/** An editor or a formatter writes several times in a row. */
const SETTLE_MS = 100
/** Folders that git need not be told to ignore, and what editors keep beside a file: `.#a.t`, `#a.t#`, `4913`. */
const NEVER_WATCHED = /(?:^|\/)(?:\.git|\.hg|\.jj|node_modules|\.#[^/]*|#[^/]*#|4913)(?:\/|$)/

export interface Watcher {
  /** Resolves once the changes so far have been told. */
  settled(): Promise<void>
  close(): Promise<void>
}

/** Tells of changes to the project's own files, by their paths from the root. */
export async function watchFiles(
  root: string,
  isOutput: (file: string) => boolean,
  onChange: (paths: string[]) => void,
  onError: (error: Error) => void,
): Promise<Watcher> {
  const isBuilt = buildOutputIn(root)
  const listing = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']
  const ignored = new Set(gitFields(root, listing)?.map((path) => path.replace(/\/$/, '')))
  const watcher = watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
    ignored(file, stats) {
      const path = repositoryPath(root, resolve(file))
      if (path === '.') return false
      // Asked of a folder, it tells whether what is in there is built.
      return NEVER_WATCHED.test(path) || ignored.has(path) || isBuilt(stats?.isDirectory() ? `${path}/_` : path)
    },
  })
  const pending = new Set<string>()
  let timer: NodeJS.Timeout | undefined
  const tell = (): void => {
    clearTimeout(timer)
    timer = undefined
    const own = [...pending].filter((file) => !isOutput(file) && !isOwnOutput(statOf(file)))
    pending.clear()
    // What is new since the start has not been listed as ignored.
    const paths = own.length > 0 ? [...sharedAmong(root, own)].map((file) => repositoryPath(root, file)) : []
    if (paths.length > 0) onChange(paths)
  }
  watcher.on('all', (event, file) => {
    if (event === 'addDir' || event === 'unlinkDir') return
    pending.add(resolve(file))
    timer ??= setTimeout(tell, SETTLE_MS)
  })
  watcher.on('error', (error) => {
    // A file that was there a moment ago is nothing to stop for.
    if (codeOf(error) !== 'ENOENT') onError(new Error(watchFault(error)))
  })
  await new Promise<void>((ready) => watcher.once('ready', ready))
  return {
    settled: () => sleep(SETTLE_MS).then(tell),
    close() {
      clearTimeout(timer)
      return watcher.close()
    },
  }
}

function watchFault(error: unknown): string {
  if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EMFILE') return `--watch cannot see changes: ${causeOf(error)}.`
  return 'There are too many files to watch. Have git ignore what is generated, or raise fs.inotify.max_user_watches.'
}
