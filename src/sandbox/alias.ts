import { randomBytes } from 'node:crypto'
import { readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { foldersUpFrom, lstatOf, textIn } from '../checkout/paths.js'
import type { Mirror } from './mirror.js'
import { remove } from './modes.js'
import { canBeEdited, offsetsOf } from './programs.js'

const FOLDER = '/tmp/'
/** With fewer, a name could be taken, or be in a text by chance. */
const MIN_LETTERS = 5

/**
 * A path in a compiled program can be changed only for one of the same length. So while the copy is in use, a link
 * such as /tmp/k3f9a2 leads to the copy of /home/alice, and the copy's programs have /tmp/k3f9a2/app for /home/alice/app.
 */
export class Alias {
  /** The start of the checkout's path that the link stands for. It is short, as a linker lets strings share their ends. */
  private readonly real: string | undefined
  private readonly record: string
  private link: string | undefined

  constructor(private readonly mirror: Mirror) {
    const { slot, root, tree } = mirror
    const isLongEnough = (folder: string): boolean => Buffer.byteLength(folder) >= FOLDER.length + MIN_LETTERS
    // A top-level folder, such as /workspace, may mean anything.
    const isPossible = process.platform !== 'win32' && dirname(root) !== '/'
    this.real = isPossible ? [...foldersUpFrom(root)].findLast(isLongEnough) : undefined
    this.record = join(slot, 'alias')
    const earlier = textIn(this.record)
    // Someone else has taken the name that the copy's programs have, so those must not run.
    if (earlier && !this.claim(earlier)) for (const path of [tree, join(slot, 'index.json'), this.record]) remove(path)
  }

  /** The program with the alias for the checkout's path. It is the same buffer if that is not needed or not possible. */
  inward(program: Buffer): Buffer {
    const offsets = this.real && canBeEdited(program) ? offsetsOf(this.mirror.root, program) : []
    const link = offsets.length > 0 ? (this.link ?? this.create()) : undefined
    if (!link) return program
    const edited = Buffer.from(program)
    for (const offset of offsets) edited.write(link, offset)
    return edited
  }

  outward(text: string): string {
    return this.link ? text.replaceAll(this.link, () => this.real as string) : text
  }

  /** The lengths are equal, so this suits any format. */
  outwardFile(content: Buffer): Buffer {
    const { link, real = '' } = this
    if (!link || !content.includes(link)) return content
    const edited = Buffer.from(content)
    for (let at = content.indexOf(link); at >= 0; at = content.indexOf(link, at + 1)) edited.write(real, at)
    return edited
  }

  close(): void {
    if (this.link) rmSync(this.link, { force: true })
  }

  private create(): string | undefined {
    const letters = Buffer.byteLength(this.real as string) - FOLDER.length
    const link = FOLDER + [...randomBytes(letters)].map((byte) => (byte % 36).toString(36)).join('')
    if (this.claim(link)) writeFileSync(this.record, link)
    return this.link
  }

  private claim(link: string): boolean {
    const target = this.mirror.copyOf(this.real as string)
    try {
      // A run that was killed has left its link.
      const isOwn = lstatOf(link)?.uid === process.getuid?.() && readlinkSync(link) === target
      if (!isOwn) symlinkSync(target, link)
      this.link = link
      return true
    } catch {
      return false
    }
  }
}
