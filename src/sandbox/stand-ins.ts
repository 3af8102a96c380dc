import { type Dirent, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, delimiter, dirname, join, resolve } from 'node:path'
import { contentOf, foldersUpFrom, isInside, lstatOf, realPathOf, statOf, textIn } from '../checkout/paths.js'
import { remembered } from '../model/once.js'
import type { Environment } from '../process/environment.js'
import { isText } from '../text/decode.js'
import { quote } from '../text/shell.js'
import type { Alias } from './alias.js'
import { replacePaths, SEARCH_PATH_SET } from './mentions.js'
import type { Mirror } from './mirror.js'
import { remove } from './modes.js'
import { isNewerThan, mayBeProgram, programAt, usesPath } from './programs.js'

/** They hold thousands of files, to which a project adds at most a link. WSL puts those of Windows on PATH. */
const SYSTEM_FOLDER = /^(?:\/usr)?\/(?:s?bin|lib(?:64|\/[\w-]+-gnu)?)$|^\/mnt\/\w\/windows(?:\/|$)/i
const SCRIPT = /\.(?:sh|bash|py|[cm]?js|rb|pl)$/
/** A longer script is a program in its own right, which would miss its other files in another place. */
export const MAX_SCRIPT_BYTES = 64 * 1024
/** What is larger than this, and older than the checkout, is a compiler or the like, and slow to read. */
const MAX_OLD_BYTES = 32 * 1024 ** 2
const HARMLESS = 'harmless'
/** More than a machine has installed. The others have since been replaced. */
const MAX_HARMLESS = 20_000

/**
 * A link, a wrapper or an installed program outside the checkout may lead into it. Each gets a stand-in that leads
 * into the copy. That of /usr/local/bin/tool is FOLDER/usr/local/bin/tool, so it keeps its name.
 */
export class StandIns {
  /** The programs that need one and cannot have one, by their real paths. */
  readonly lacking = new Set<string>()
  private readonly folder: string
  /** By the original's path. Undefined where none is needed. */
  private readonly made = new Map<string, string | undefined>()
  /** The programs that were read, now or in an earlier run, and do not name the checkout. PATH may lead to gigabytes. */
  private readonly harmless: Set<string>
  /** Where the originals find their libraries by their own place. */
  private readonly ownLibraries = new Set<string>()

  constructor(
    private readonly mirror: Mirror,
    private readonly alias: Alias,
    private readonly env: Environment,
  ) {
    this.folder = join(mirror.slot, 'stand-ins')
    this.harmless = new Set(textIn(join(mirror.slot, HARMLESS)).split('\n'))
    remove(this.folder)
  }

  close(): void {
    remove(this.folder)
    writeFileSync(join(this.mirror.slot, HARMLESS), [...this.harmless].slice(-MAX_HARMLESS).join('\n'))
  }

  /** A command or a script, with stand-ins for those of its paths that `isWanted` holds for. */
  inward(text: string, isWanted = (_spelling: string) => true, ownFolder?: string): string {
    const replace = (part: string, other: (path: string, spelling: string) => string | undefined): string =>
      replacePaths(part, { env: this.env, ownFolder }, (path, spelling) =>
        isWanted(spelling) && !this.isMoved(spelling) ? other(path, spelling) : undefined,
      )
    const inFront = (folder: string, spelling: string): string | undefined =>
      !this.for(folder) && this.fill(folder) ? `${this.folder}${folder}:${spelling}` : undefined
    const withFolders = text.replace(SEARCH_PATH_SET, (assignment) => replace(assignment, inFront))
    return replace(withFolders, (path) => this.for(path))
  }

  outward(text: string): string {
    return text.replaceAll(`${this.folder}/`, '/')
  }

  variables(env: Environment): Environment {
    const movedIn = (name: string, part: string): string | string[] => {
      if (!part.startsWith('/') || this.isMoved(part)) return part
      const path = resolve(part)
      const isSearched = name === 'PATH' || name === 'LD_LIBRARY_PATH'
      return this.for(path) ?? (isSearched && this.fill(path) ? [this.folder + path, part] : part)
    }
    const moved: Environment = {}
    for (const [name, value] of Object.entries(env))
      moved[name] = value
        ?.split(delimiter)
        .flatMap((part) => movedIn(name, part))
        .join(delimiter)
    // A program that is installed in PREFIX/bin has its libraries in PREFIX/lib.
    const bins = (env.PATH ?? '').split(delimiter).filter((part) => /^\/.+\/bin\/?$/.test(part) && !this.isMoved(part))
    const installed = bins.map((bin) => resolve(bin, '../lib')).filter((lib) => !this.for(lib) && this.fill(lib))
    const libraries = [...installed.map((lib) => this.folder + lib), moved.LD_LIBRARY_PATH, ...this.ownLibraries]
    return libraries.some(Boolean) ? { ...moved, LD_LIBRARY_PATH: libraries.filter(Boolean).join(delimiter) } : moved
  }

  /** The stand-in for an absolute, normalised path, if it needs one. The copy must be up to date. */
  for(path: string): string | undefined {
    if (process.platform === 'win32' || this.made.has(path)) return this.made.get(path)
    // Scripts may name each other.
    this.made.set(path, undefined)
    const real = realPathOf(path)
    const mayLeadIn = real !== path || isInside(this.mirror.root, path)
    const leadsIn = (start: string): boolean => isInside(this.mirror.root, realPathOf(start))
    const entrance = mayLeadIn ? [...foldersUpFrom(path)].findLast(leadsIn) : undefined
    if (entrance) this.link(entrance)
    if (entrance || this.rewrite(path, real)) this.made.set(path, this.folder + path)
    return this.made.get(path)
  }

  /** Whether the mirror sees to it: the text, or the variable that it starts with, has the checkout's own path. */
  private isMoved(spelling: string): boolean {
    const text = this.env[/^"?\$\{?(\w+)/.exec(spelling)?.[1] ?? ''] ?? spelling
    return this.mirror.inward(text) !== text || text.startsWith(this.mirror.slot)
  }

  /** Makes the stand-ins for a folder of programs or libraries, and says whether there are any. */
  private readonly fill = remembered((folder: string): boolean => {
    const { root } = this.mirror
    const isSuspect = (path: string, isLink: boolean): boolean => {
      const stats = statOf(path)
      if (!stats?.isFile()) return false
      if (isNewerThan(root, stats) || (isLink && isInside(root, realPathOf(path)))) return true
      return stats.size <= MAX_SCRIPT_BYTES && Boolean(contentOf(path)?.includes(basename(root)))
    }
    const [own, isSystem] = [statOf(folder), SYSTEM_FOLDER.test(folder)]
    // Installing a file or a link there would have changed the folder.
    const isUntouched = !own || (isSystem && !isNewerThan(root, own))
    for (const found of isUntouched ? [] : direntsIn(folder)) {
      const [path, isLink] = [join(folder, found.name), found.isSymbolicLink()]
      if ((isLink || !isSystem) && isSuspect(path, isLink)) this.for(path)
    }
    return lstatOf(this.folder + folder) !== undefined
  })

  private link(entrance: string): void {
    const [standIn, real] = [this.folder + entrance, realPathOf(entrance)]
    const copy = this.mirror.copyOf(real)
    if (lstatOf(standIn)) return
    mkdirSync(dirname(standIn), { recursive: true })
    // The copy has yet to build it, and a shell would pass over a broken link to the real one.
    if (statOf(real)?.isFile() && !statOf(copy))
      writeFileSync(standIn, `#!/bin/sh\nexec ${quote(copy)} "$@"\n`, { mode: 0o755 })
    else symlinkSync(copy, standIn)
  }

  private rewrite(path: string, real: string): boolean {
    const stats = statOf(real)
    if (!stats?.isFile() || !(mayBeProgram(real, stats) || SCRIPT.test(real))) return false
    const version = [stats.dev, stats.ino, stats.ctimeMs, stats.size].join()
    const isWorthReading = stats.size <= MAX_OLD_BYTES || isNewerThan(this.mirror.root, stats)
    const content = isWorthReading && !this.harmless.has(version) ? programAt(real) : undefined
    if (!content) return false
    if (content.length > MAX_SCRIPT_BYTES && !content.includes(this.mirror.root)) this.harmless.add(version)
    const edited = isText(content) ? this.wrapperFrom(content, real) : this.programFrom(content, real)
    if (!edited) return false
    mkdirSync(dirname(this.folder + path), { recursive: true })
    writeFileSync(this.folder + path, edited, { mode: stats.mode })
    return true
  }

  private wrapperFrom(script: Buffer, file: string): string | undefined {
    if (script.length > MAX_SCRIPT_BYTES) return undefined
    const [text, ownFolder] = [String(script), dirname(file)]
    const moved = this.mirror.inward(this.inward(text, undefined, ownFolder))
    if (moved === text) return undefined
    // What it finds beside itself is not beside its stand-in.
    return replacePaths(moved, { env: this.env, ownFolder }, (path, _, isGuess) =>
      isGuess && statOf(path) ? path : undefined,
    )
  }

  private programFrom(program: Buffer, file: string): Buffer | undefined {
    const edited = this.alias.inward(program)
    if (edited === program) {
      if (usesPath(this.mirror, program)) this.lacking.add(file)
      return undefined
    }
    if (program.includes('$ORIGIN')) this.ownLibraries.add(dirname(file)).add(resolve(file, '../../lib'))
    return edited
  }
}

function direntsIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}
