import { writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { contentOf, isFile, isInside, realPathOf } from '../checkout/paths.js'
import { writeScratch } from '../process/scratch.js'
import type { Sandboxed } from '../tools/context.js'
import { open, remove } from './modes.js'

function isIn({ root, sandbox }: Sandboxed, file: string): boolean {
  const real = realPathOf(file)
  const isCopy = sandbox.outward(real) !== real
  return isCopy || isInside(root, real)
}

/** Writes a file in the sandbox, or without `content` removes it. One that is outside is left alone. */
export function writeIn(place: Sandboxed, file: string, content?: Buffer | string): void {
  if (!isIn(place, file)) return
  const closers = [dirname(file), file].map(open)
  if (content === undefined) remove(file)
  else writeScratch(dirname(file), basename(file), content)
  for (const close of closers.reverse()) close()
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
