import { rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { contentOf, isInside, realPathOf, shortPath, statOf } from '../checkout/paths.js'
import { onPath } from '../process/on-path.js'
import { isText } from '../text/decode.js'
import type { Context } from '../tools/context.js'
import { inodeAt, type Listing, listTree } from './listing.js'
import { replacePaths, SEARCH_PATH_SET } from './mentions.js'
import type { Mirror } from './mirror.js'
import { open } from './modes.js'
import { isNewerThan, mayBeProgram, programAt, usesPath } from './programs.js'
import { MAX_SCRIPT_BYTES, type StandIns } from './stand-ins.js'
import type { Survey } from './survey.js'

// What an update's command starts, as far as its words and those of the project's scripts show.

// The `tool` of `BLESS=1 tool -u`, `a && tool` or `exec tool`
const FIRST_WORD = /(?:^|[;&|(`"]|\b(?:exec|env|then|do|xargs) )[ \t]*@?(?:\w+=\S* +)*([\w.+-]+)(?![\w./=+-])/gm
// `make`, `cmake --build out` or `go build`, but not `cd build` or `build/test`
const BUILDS = /(?<![\w./-])(?:g?make|ninja|meson|cc|gcc|clang|[gc]\+\+|--build|(?<!cd |-C |dir )build)(?![\w./-])/
const RECIPES: [program: RegExp, files: string[]][] = [
  [/\bg?make\b/, ['GNUmakefile', 'Makefile', 'makefile']],
  [/\b(?:p?npm|yarn)\b/, ['package.json']],
]
const SHELL_SCRIPT = /\.(?:sh|bash|mk)$|(?:akefile|package\.json)$/
const SHELL_SHEBANG = /^#!.*\b(?:ba|da|k|z)?sh\b/
const MAX_FILES_IN_FOLDER = 20_000
const LEADS_BACK = "has the checkout's path compiled in, so it would write there"

/** A copy that is up to date. */
export interface Copy {
  survey: Survey
  /** The copy's own listing. */
  synced: Listing
  mirror: Mirror
  standIns: StandIns
}

interface StartedProgram {
  /** The texts of the project's own scripts, by their paths. */
  scripts: Map<string, string>
  programs: Set<string>
}

/** Leads the copy's scripts and links to the stand-ins. It throws if the update would still reach the checkout. */
export function keepInCopy(command: string, context: Context, copy: Copy): void {
  const { survey, synced, mirror, standIns } = copy
  const started = startedBy(command, context)
  const edit = (path: string, write: (place: string) => void): void => {
    write(mirror.copyOf(path))
    const inode = inodeAt(mirror.copyOf(path))
    if (inode) synced.set(path, inode)
  }
  for (const script of started.scripts.keys()) {
    const text = String(contentOf(mirror.copyOf(script)) ?? '')
    const moved = standIns.inward(text)
    if (moved === text) continue
    edit(script, (place) => {
      const close = open(place)
      writeFileSync(place, moved)
      close()
    })
  }
  for (const [link, { kind }] of survey.listing) {
    const standIn = kind === 'link' && !survey.targets.has(link) && standIns.for(realPathOf(link))
    if (!standIn) continue
    edit(link, (place) => {
      rmSync(place)
      symlinkSync(standIn, place)
    })
  }
  const reason = programFault(command, started, copy) ?? folderFault(command, context, copy)
  if (reason) throw new Error(reason)
}

function leadsBack(file: string, mirror: Mirror): boolean {
  const content = programAt(file)
  return content !== undefined && !isText(content) && usesPath(mirror, content)
}

/** Of a program whose path could not be changed. */
function programFault(
  command: string,
  { scripts, programs }: StartedProgram,
  { synced, mirror, standIns }: Copy,
): string | undefined {
  const builds = [command, ...scripts.values()].some((text) => BUILDS.test(text))
  for (const program of programs) {
    const real = realPathOf(program)
    if (!synced.has(real)) standIns.for(program)
    else if (!builds && leadsBack(mirror.copyOf(real), mirror))
      return `${shortPath(mirror.root, real)} ${LEADS_BACK}. Set update to a command that builds it first`
    if (standIns.lacking.has(real))
      return `${real} ${LEADS_BACK}. Set update to a command that builds it in the checkout, and starts that one`
  }
  return undefined
}

/** Of a build folder outside the checkout, where any of the programs may be started. */
function folderFault(command: string, context: Context, { synced, mirror }: Copy): string | undefined {
  const named: string[] = []
  replacePaths(command.replace(SEARCH_PATH_SET, ''), context, (path) => void named.push(realPathOf(path)))
  for (const folder of named) {
    if (isInside(folder, mirror.root) || synced.has(folder) || !statOf(folder)?.isDirectory()) continue
    for (const [file, inode] of listTree([folder], { most: MAX_FILES_IN_FOLDER })) {
      const isSuspect = inode.kind === 'file' && mayBeProgram(file, inode) && isNewerThan(mirror.root, inode)
      if (isSuspect && leadsBack(file, mirror))
        return `${file} ${LEADS_BACK}. Name ${folder} by a path that starts with ../, so that it is copied too`
    }
  }
  return undefined
}

function startedBy(command: string, { root, cwd, env }: Context): StartedProgram {
  const started: StartedProgram = { scripts: new Map(), programs: new Set() }
  const seen = new Set<string>()
  const visit = (text: string, ownFolder: string): void => {
    const code = text.replace(/^[ \t]*#.*/gm, '')
    const words = new Set(code.match(/[\p{L}\p{N}_.@+/-]+/gu))
    const recipes = RECIPES.flatMap(([program, files]) => (program.test(code) ? files : []))
    // After `cd build`, the word `./test` means build/test.
    const entered = [...code.matchAll(/(?:\bcd|-C) +([\w./-]+)/g)].map(([, folder = '']) => resolve(cwd, folder))
    const folders = [...new Set([cwd, ownFolder, ...entered])]
    const paths = [...words, ...recipes].flatMap((word) => folders.map((folder) => resolve(folder, word)))
    const names = new Set([...code.matchAll(FIRST_WORD)].map(([, name = '']) => name))
    for (const name of names) paths.push(resolve(cwd, onPath(name, env) ?? name))
    replacePaths(code, { env, ownFolder }, (path) => void paths.push(path))
    for (const path of paths) {
      const stats = seen.has(path) ? undefined : statOf(path)
      seen.add(path)
      if (!stats?.isFile()) continue
      const real = realPathOf(path)
      const content = stats.size <= MAX_SCRIPT_BYTES ? contentOf(real) : undefined
      const script = content && isText(content) ? String(content) : undefined
      if (script === undefined && mayBeProgram(real, stats)) started.programs.add(path)
      if (!script || !isInside(root, real) || !(SHELL_SCRIPT.test(real) || SHELL_SHEBANG.test(script))) continue
      started.scripts.set(real, script)
      visit(script, dirname(real))
    }
  }
  visit(command, cwd)
  return started
}
