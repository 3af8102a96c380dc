import { chmodSync, type Stats, utimesSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { contentOf, isFile, isInside, realPathOf, statOf } from '../checkout/paths.js'
import { writeScratch } from '../process/scratch.js'
import type { Sandboxed } from '../tools/context.js'
import { open, remove } from './modes.js'

function isIn({ root, sandbox }: Sandboxed, file: string): boolean {
  const real = realPathOf(file)
  const isCopy = sandbox.outward(real) !== real
  return isCopy || isInside(root, real)
}

/** Writes a file in the sandbox, or without `content` removes it. One that is outside is left alone. */
export function writeIn(place: Sandboxed, file: string, content?: Buffer | string, isExecutable = false): void {
  if (!isIn(place, file)) return
  const closers = [dirname(file), file].map(open)
  const old = statOf(file)
  if (content === undefined) remove(file)
  else {
    writeScratch(dirname(file), basename(file), content)
    if (old) dateAfter(old, file)
    else if (isExecutable) chmodSync(file, 0o755)
  }
  for (const close of closers.reverse()) close()
}

/** Python's bytecode, for one, counts as current while its source has the same size and is of the same second. */
function dateAfter(old: Stats, file: string): void {
  const now = statOf(file)
  const nextSecond = Math.floor(old.mtimeMs / 1000) + 1
  if (now?.size === old.size && now.mtimeMs < 1000 * nextSecond) utimesSync(file, nextSecond, nextSecond)
}

/** Runs `work`, and then puts back those of its output `files` that the sandbox does not cover. */
export async function keepingOutside<T>(place: Sandboxed, files: string[], work: () => Promise<T>): Promise<T> {
  const outside = files.filter((file) => isFile(file) && !isIn(place, file))
  const contents = new Map(outside.map((file) => [file, contentOf(file)]))
  try {
    return await work()
  } finally {
    for (const [file, content] of contents)
      if (content && !contentOf(file)?.equals(content)) writeFileSync(file, content)
  }
}
