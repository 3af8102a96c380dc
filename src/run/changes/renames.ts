import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, posix } from 'node:path'
import type { Touched } from '../../checkout/revisions.js'
import { writeScratch } from '../../process/scratch.js'

type ContentOf = (file: Touched, side: 'before' | 'after') => Buffer | undefined

// R100, before/3/a.out and after/0/b.out
const RENAME = /R\d+\0before\/(\d+)\/[^\0]*\0after\/(\d+)\//g
const DIFF = ['diff', '--no-index', '--name-status', '-z', '-M', '-l3000', '--diff-filter=R', 'before', 'after']

/** Joins each deleted file to an untracked one that has its content, which git does only for staged files. */
export function withRenames(touched: Touched[], contentOf: ContentOf): Touched[] {
  const gone = touched.filter(({ after }) => after === undefined)
  const added = touched.filter(({ before }) => before === undefined)
  if (gone.length === 0 || added.length === 0) return touched
  const origins = originsOf(gone, added, contentOf)
  const renamed = new Set(origins.values())
  return touched.flatMap((file) => {
    const origin = origins.get(file)
    if (origin) return { ...file, from: origin.path, before: origin.before }
    return renamed.has(file) ? [] : file
  })
}

/** git compares copies, so that the checkout's index and objects are left alone. */
function originsOf(gone: Touched[], added: Touched[], contentOf: ContentOf): Map<Touched, Touched> {
  const cwd = mkdtempSync(join(tmpdir(), 'goldgate-'))
  const copy = (files: Touched[], side: 'before' | 'after'): void => {
    for (const [index, file] of files.entries()) {
      const content = contentOf(file, side)
      if (content?.length) writeScratch(join(cwd, side, String(index)), posix.basename(file.path), content)
    }
  }
  try {
    copy(gone, 'before')
    copy(added, 'after')
    // It exits with 1 when it finds any.
    const listed = spawnSync('git', DIFF, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }).stdout ?? ''
    const pairs = Array.from(listed.matchAll(RENAME), ([, from, to]) => [added[Number(to)], gone[Number(from)]])
    return new Map(pairs as [Touched, Touched][])
  } finally {
    rmSync(cwd, { recursive: true, force: true })
  }
}
