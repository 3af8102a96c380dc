import { rmSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { isInside, realPathOf } from '../checkout/paths.js'
import { writeScratch } from '../process/scratch.js'
import type { Sandboxed } from '../tools/context.js'

/** Writes a file in the sandbox, or without `content` removes it. One that is outside is left alone. */
export function writeIn({ root, sandbox }: Sandboxed, file: string, content?: Buffer | string): void {
  const real = realPathOf(file)
  const isCopy = sandbox.outward(real) !== real
  if (!isCopy && !isInside(root, real)) return
  if (content === undefined) rmSync(file, { recursive: true, force: true })
  else writeScratch(dirname(file), basename(file), content)
}
