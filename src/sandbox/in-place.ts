import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { isCompiled, isInstalled } from '../checkout/build-output.js'
import { git, gitFields, gitFolder, trackedFiles } from '../checkout/git.js'
import { allows, contentOf, isOwnOutput, lstatOf, repositoryPath } from '../checkout/paths.js'
import { blobSizes, readBlobs } from '../checkout/revisions.js'
import { withScratch } from '../process/scratch.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { withSlot } from './slots.js'
import { filesThatDiffer, type Listing, listTree, pathsThatDiffer, surveyOf } from './survey.js'

/** How to get a file's bytes back, or a link's text. */
type Backup = { blob?: string; copy?: string; link?: string }

/** Runs `work` in the checkout, and then undoes every change. Nobody else may be writing there. */
export function inPlace<T>(context: Context, work: (checkout: Sandboxed) => Promise<T>): Promise<T> {
  const { root } = context
  const run = async (slot: string, scratch: string): Promise<T> => {
    const list = watcher(root, dirname(slot))
    const before = list()
    const backups = backUp(root, before, scratch)
    const repositories = [...before.keys()].filter(
      (path) => before.get(path)?.isDirectory() && lstatOf(join(path, '.git')),
    )
    const gitRestorers = repositories.map(gitRestorer)
    const restore = (): void => {
      for (const restoreGit of gitRestorers) restoreGit()
      putBack(root, before, list(), backups)
    }
    const same = <Value>(value: Value): Value => value
    // Before the listener that removes the backups.
    process.prependOnceListener('exit', restore)
    try {
      return await work({
        ...context,
        sandbox: {
          inward: same,
          outward: same,
          outwardFile: same,
          listing: before,
          touched: () => filesThatDiffer(before, list()),
          changedMeanwhile: () => [],
          originals: (files) => contentsOf(root, files, backups),
        },
      })
    } finally {
      process.off('exit', restore)
      restore()
    }
  }
  return withSlot(context, (slot) => withScratch((scratch) => run(slot, scratch)))
}

/** Lists every file, ignored or not. Of installed packages and compiled files, it lists those that git tracks. */
function watcher(root: string, home: string): () => Listing {
  const tracked = trackedFiles(root).map((path) => join(root, path))
  const isSkipped = (file: string): boolean => {
    const path = repositoryPath(root, file)
    return isInstalled(`${path}/`) || isCompiled(path)
  }
  const { tops } = surveyOf(root, home, [], isSkipped)
  return () => {
    const listing: Listing = new Map(tops.flatMap((top) => [...listTree(top, isSkipped)]))
    for (const file of tracked) {
      const stats = listing.has(file) ? undefined : lstatOf(file)
      if (stats) listing.set(file, stats)
    }
    for (const [file, stats] of listing) if (isOwnOutput(stats)) listing.delete(file)
    return listing
  }
}

/** git can give most files back, which spares copying them. */
function backUp(root: string, listing: Listing, scratch: string): Map<string, Backup> {
  const dirty = gitFields(root, ['diff-files', '-z', '--name-only'])
  const blobs = new Map<string, string>()
  for (const line of (dirty && gitFields(root, ['ls-files', '-z', '--stage', '-v'])) ?? []) {
    // H 100644 5716ca5987cbf97d6bb54920bea6adde242d87e6 0	src/a.ts
    const [, blob, path] = /^H 100\d+ (\w+) 0\t(.*)$/s.exec(line) ?? []
    if (blob && path) blobs.set(join(root, path), blob)
  }
  for (const path of dirty ?? []) blobs.delete(join(root, path))
  const sizes = blobSizes(root, [...blobs.values()])
  const backups = new Map<string, Backup>()
  for (const [path, stats] of listing) {
    const blob = blobs.get(path)
    if (stats.isSymbolicLink()) backups.set(path, { link: fs.readlinkSync(path) })
    // Where git converts line ends or filters a file, its blob has another size.
    else if (blob && sizes.get(blob) === stats.size) backups.set(path, { blob })
    else if (stats.isFile() && allows(path, fs.constants.R_OK)) {
      const copy = join(scratch, String(backups.size))
      fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE)
      backups.set(path, { copy })
    }
  }
  return backups
}

/** Every file gets an entry, without bytes if it was none. */
function contentsOf(root: string, files: string[], backups: Map<string, Backup>): Map<string, Buffer | undefined> {
  const blobs = readBlobs(
    root,
    files.flatMap((file) => backups.get(file)?.blob ?? []),
  )
  const contentFrom = ({ blob = '', copy }: Backup = {}): Buffer | undefined =>
    copy ? contentOf(copy) : blobs.get(blob)
  return new Map(files.map((file) => [file, contentFrom(backups.get(file))]))
}

function putBack(root: string, before: Listing, after: Listing, backups: Map<string, Backup>): void {
  const paths = pathsThatDiffer(before, after)
  const contents = contentsOf(root, paths, backups)
  const isStillFile = (path: string): boolean => Boolean(before.get(path)?.isFile() && after.get(path)?.isFile())
  // All that must go goes first, or a link that came back could lead a removal astray.
  for (const path of paths) if (after.has(path) && !isStillFile(path)) fs.rmSync(path, { recursive: true, force: true })
  for (const path of paths) {
    const stats = before.get(path)
    const { copy, link } = backups.get(path) ?? {}
    const content = contents.get(path)
    // Such as the one that `tee` is writing.
    const isGrowingLog = path.endsWith('.log') && copy && content && contentOf(path)?.indexOf(content) === 0
    if (stats) fs.mkdirSync(stats.isDirectory() ? path : dirname(path), { recursive: true })
    if (link) fs.symlinkSync(link, path)
    if (!stats?.isFile() || !(copy || content) || isGrowingLog) continue
    if (isStillFile(path)) fs.chmodSync(path, 0o600)
    // The new time is meant: with the old one, a build would keep what it had made of the updated file.
    if (content) fs.writeFileSync(path, content)
    else fs.copyFileSync(copy as string, path)
    fs.chmodSync(path, stats.mode)
  }
}

/** An update may stage its snapshots, or commit them. */
function gitRestorer(repository: string): () => void {
  const headNow = (): string | undefined => git(repository, ['rev-parse', 'HEAD'])?.toString().trim()
  const head = headNow()
  const indexFile = join(gitFolder(repository, '--git-dir') ?? repository, 'index')
  const index = contentOf(indexFile)
  return () => {
    if (head && headNow() !== head) git(repository, ['update-ref', 'HEAD', head])
    if (index && !contentOf(indexFile)?.equals(index)) fs.writeFileSync(indexFile, index)
  }
}
