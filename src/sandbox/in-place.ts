import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { isCompiled, isInstalled } from '../checkout/build-output.js'
import { git, gitFields, gitFolder, trackedPaths } from '../checkout/git.js'
import { allows, contentOf, isInside, isOwnOutput, repositoryPath } from '../checkout/paths.js'
import { blobSizes, readBlobs } from '../checkout/revisions.js'
import { causeAndPathOf } from '../model/errors.js'
import { withScratch } from '../process/scratch.js'
import type { Context, Sandboxed } from '../tools/context.js'
import {
  type Differences,
  differencesSince,
  filesIn,
  type Inode,
  type Listing,
  repositoriesIn,
  type Skip,
} from './listing.js'
import { open, remove } from './modes.js'
import { withSlot } from './slots.js'
import { surveyOf } from './survey.js'

/** How to get a file's bytes back, or a link's text. */
type Backup = { blob?: string; copy?: string; link?: string }

/**
 * Runs `work` in the checkout, and then undoes all that it wrote. Nobody else may be writing in the `workspace`.
 * It does nothing if the checkout leads out of that, where someone may be.
 */
export function inPlace<T>(
  context: Context,
  workspace: string,
  work: (checkout: Sandboxed) => Promise<T>,
): Promise<T | undefined> {
  const { root } = context
  const run = async (slot: string, scratch: string): Promise<T | undefined> => {
    const skip = unwatchedIn(root)
    const { listing: before, tops } = surveyOf(root, dirname(slot), [], skip)
    if (!tops.every((top) => isInside(workspace, top))) return undefined
    const backups = backUp(root, before, scratch)
    const gitRestorers = repositoriesIn(before).map(gitRestorer)
    const differencesNow = (): Differences => differencesSince(before, { skip })
    const undo = (): void => {
      for (const restoreGit of gitRestorers) restoreGit()
      putBack(root, before, differencesNow(), backups)
    }
    const same = <Value>(value: Value): Value => value
    // Before the listener that removes the backups.
    process.prependOnceListener('exit', undo)
    try {
      return await work({
        ...context,
        sandbox: {
          inward: same,
          outward: same,
          variables: same,
          outwardFile: same,
          listing: before,
          touched: () => filesIn(differencesNow(), before),
          changedMeanwhile: () => [],
          originals: (files) => contentsOf(root, files, backups),
        },
      })
    } finally {
      process.off('exit', undo)
      undo()
    }
  }
  return withSlot(context, (slot) => withScratch((scratch) => run(slot, scratch)))
}

/** Ignored files are watched too. Installed packages and compiled files are too many, unless git tracks them. */
function unwatchedIn(root: string): Skip {
  const tracked = trackedPaths(root)
  return (file, inode) => {
    const path = repositoryPath(root, file)
    if (tracked.has(path)) return false
    return inode.kind === 'folder' ? isInstalled(`${path}/`) : isCompiled(path) || isOwnOutput(inode)
  }
}

/** git can give most files back, which spares copying them. */
function backUp(root: string, listing: Listing, scratch: string): Map<string, Backup> {
  const dirty = gitFields(root, ['diff-files', '-z', '--name-only'])
  const blobs = new Map<string, string>()
  for (const line of (dirty && gitFields(root, ['ls-files', '-z', '--stage', '-v'])) ?? []) {
    // H 100644 5716ca5987cbf97d6bb54920bea6adde242d87e6 0	src/a.ts
    const [, blob, path] = /^H 100\d+ (\w+) 0\t(.*)$/s.exec(line) ?? []
    if (blob && path) blobs.set(path, blob)
  }
  for (const path of dirty ?? []) blobs.delete(path)
  const sizes = blobSizes(root, [...blobs.values()])
  const backups = new Map<string, Backup>()
  for (const [path, { kind, size }] of listing) {
    const blob = blobs.get(repositoryPath(root, path))
    if (kind === 'link') backups.set(path, { link: fs.readlinkSync(path) })
    // Where git converts line ends or filters a file, its blob has another size.
    else if (blob && sizes.get(blob) === size) backups.set(path, { blob })
    else if (kind === 'file' && allows(path, fs.constants.R_OK)) {
      const copy = join(scratch, String(backups.size))
      fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE)
      backups.set(path, { copy })
    }
  }
  return backups
}

/** Every file is in the result, without bytes if it was none. */
function contentsOf(root: string, files: string[], backups: Map<string, Backup>): Map<string, Buffer | undefined> {
  const blobs = readBlobs(
    root,
    files.flatMap((file) => backups.get(file)?.blob ?? []),
  )
  const contentFrom = ({ blob = '', copy }: Backup = {}): Buffer | undefined =>
    copy ? contentOf(copy) : blobs.get(blob)
  return new Map(files.map((file) => [file, contentFrom(backups.get(file))]))
}

/** A path that cannot be put back is reported last, and keeps no other from it. */
function putBack(root: string, before: Listing, differences: Differences, backups: Map<string, Backup>): void {
  const contents = contentsOf(root, [...differences.keys()], backups)
  const errors: unknown[] = []
  const forEachPath = (step: (path: string, old?: Inode, now?: Inode) => void): void => {
    for (const [path, now] of differences) {
      try {
        step(path, before.get(path), now)
      } catch (error) {
        errors.push(error)
      }
    }
  }
  const closers: (() => void)[] = []
  forEachPath((path, _, now) => {
    // A folder that differs itself gets its mode below.
    if (!differences.has(dirname(path))) closers.push(open(dirname(path)))
    if (now && now.kind !== 'link') fs.chmodSync(path, 0o700)
  })
  // All that must go goes first, or a link that came back could lead a removal astray.
  forEachPath((path, old, now) => {
    const canStay = old?.kind === now?.kind && now?.kind !== 'link'
    if (now && !canStay) remove(path)
  })
  forEachPath((path, old) => old && restore(path, old, backups.get(path) ?? {}, contents.get(path)))
  forEachPath((path, old) => old && old.kind !== 'link' && fs.chmodSync(path, old.mode))
  for (const close of closers) close()
  if (errors.length > 0) throw new Error(`the checkout could not all be put back: ${causeAndPathOf(errors[0])}`)
}

function restore(path: string, { kind }: Inode, { copy, link }: Backup, content: Buffer | undefined): void {
  fs.mkdirSync(kind === 'folder' ? path : dirname(path), { recursive: true })
  // Such as the one that `tee` is writing.
  const isGrowingLog = path.endsWith('.log') && copy && content && contentOf(path)?.indexOf(content) === 0
  if (link) fs.symlinkSync(link, path)
  // The new time is meant: with the old one, a build would keep what it had made of the updated file.
  else if (content && !isGrowingLog) fs.writeFileSync(path, content)
  else if (copy && !isGrowingLog) fs.copyFileSync(copy, path)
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
