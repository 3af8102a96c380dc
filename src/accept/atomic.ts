import { randomUUID } from 'node:crypto'
import { chmodSync, copyFileSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { statOf } from '../checkout/paths.js'

interface Write {
  /** Absolute. */
  file: string
  /** The bytes, or a file that holds them. Absent to remove the file. */
  from?: Buffer | string
}

/** Writes every file or none: each is staged beside its target, and renamed only once all are staged. */
export function writeAll(writes: readonly Write[]): void {
  const staged: [temporary: string, target: string][] = []
  const created: string[] = []
  try {
    for (const { file, from } of writes) {
      if (from === undefined) continue
      const old = statOf(file)
      const target = old ? realpathSync(file) : file
      if (old && !old.isFile()) throw new Error(`${file} is not a file`)
      created.push(mkdirSync(dirname(target), { recursive: true }) ?? '')
      const temporary = join(dirname(target), `.goldgate-${randomUUID()}`)
      staged.push([temporary, target])
      if (typeof from === 'string') copyFileSync(from, temporary)
      else writeFileSync(temporary, from, { flag: 'wx' })
      if (old) chmodSync(temporary, old.mode)
    }
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true })
    for (const folder of created.filter(Boolean)) rmSync(folder, { recursive: true, force: true })
    throw error
  }
  for (const [temporary, target] of staged) renameSync(temporary, target)
  for (const { file, from } of writes) if (from === undefined) rmSync(file, { force: true })
}
