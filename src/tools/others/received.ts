import { readdirSync } from 'node:fs'
import { dirname, join, posix, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { buildOutputIn, isInstalled, NOT_SEARCHED } from '../../checkout/build-output.js'
import { listFiles } from '../../checkout/files.js'
import { trackedPaths } from '../../checkout/git.js'
import { contentOf, isFile, isWrittenSince } from '../../checkout/paths.js'
import { once } from '../../model/once.js'
import type { FileChange } from '../context.js'
import type { Written } from '../tool.js'

export const APPROVED = /\.(?:verified|approved)\.\w+$/
export const MENTION = '.received.'
// Till.prints.received.txt, or from Verify on several runtimes Till.prints.DotNet8_0.received.txt
const RECEIVED = /(\.(?:DotNet|Net|Core|Mono)\d+_\d+)?\.received(?=\.\w+$)/

/**
 * What the received files say of their snapshots. One from an earlier run proves nothing, so it must be newer than
 * `startedMs`. Where goldgate did not start the tests, a failure must name it.
 */
export function receivedChanges(failures: string[], root: string, startedMs: number | undefined): FileChange[] {
  const isOfThisRun = (path: string): boolean =>
    startedMs === undefined
      ? failures.some((failure) => failure.includes(posix.basename(path)))
      : isWrittenSince(resolve(root, path), startedMs)
  const isBuildOutput = buildOutputIn(root)
  const tracked = once(() => trackedPaths(root))
  const files = once(() => listFiles(root))
  // git ignores them as a rule.
  const found = globSync(`**/*${MENTION}*`, { cwd: root, ignore: NOT_SEARCHED, followSymbolicLinks: false, deep: 20 })
  const changes = found.sort().flatMap((received): FileChange | [] => {
    if (isInstalled(received) || !isOfThisRun(received)) return []
    const candidates = snapshotsOfReceived(received, files())
    const path = candidates.find((own) => isFile(resolve(root, own))) ?? candidates[0]
    const after = contentOf(resolve(root, received))
    if (!path || !after || isBuildOutput(path)) return []
    const before = contentOf(resolve(root, path))
    // For a new test they leave an empty snapshot too, which no other checkout has.
    const isPlaceholder = before?.length === 0 && !tracked().has(path)
    return before?.equals(after) ? [] : { path, before: isPlaceholder ? undefined : before, after }
  })
  return [...new Map(changes.map((change) => [change.path, change])).values()]
}

/** The received files, and cram's NAME.t.err, that have just what their snapshot now has. */
export function receivedAs(written: readonly Written[]): string[] {
  const withLf = (content?: Buffer): string | undefined => content?.toString('latin1').replaceAll('\r\n', '\n')
  const contents = new Map(written.map(({ file, after }) => [file, after]))
  const isSame = (pending: string, file: string): boolean =>
    contents.has(file) && withLf(contentOf(pending)) === withLf(contents.get(file))
  const files = [...contents.keys()]
  const folders = new Set(files.filter((file) => APPROVED.test(file)).map((file) => dirname(file)))
  const beside = [...folders].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  return [
    ...beside.filter((path) => snapshotsOfReceived(path, []).some((file) => isSame(path, file))),
    ...files.flatMap((file) => (file.endsWith('.t') && isSame(`${file}.err`, file) ? `${file}.err` : [])),
  ]
}

/** ApprovalTests compares with NAME.approved.EXT, and Verify with NAME.verified.EXT. */
function snapshotsOfReceived(path: string, files: readonly string[]): string[] {
  if (!RECEIVED.test(path)) return []
  const usesVerify = (among: readonly string[]): boolean => among.some((file) => /\.verified\.\w+$/.test(file))
  const usesApprovals = (among: readonly string[]): boolean => among.some((file) => /\.approved\.\w+$/.test(file))
  // A new test has neither yet, and most likely does as its neighbours do.
  const neighbours = files.filter((file) => posix.dirname(file) === posix.dirname(path))
  const evidence = [neighbours, files].find((among) => usesVerify(among) || usesApprovals(among))
  const isVerify = evidence ? !usesApprovals(evidence) : files.some((file) => /\.[cf]sproj$/.test(file))
  const words = isVerify ? ['verified', 'approved'] : ['approved', 'verified']
  return words.flatMap((word) => [path.replace(RECEIVED, `.${word}`), path.replace(RECEIVED, `$1.${word}`)])
}
