import { posix } from 'node:path'
import type { Clue } from '../../model/findings.js'
import { at, type JsonObject, textOf, textsIn } from '../../text/json.js'
import { slashed } from '../../text/slashed.js'

/** One test binary, or a crate's doctests. */
export interface Target {
  /** Names the crate and target, and has no build hash. */
  suite: string
  /** What makes cargo run only this target, such as `--test integ`. */
  selector: string[]
  /** The root source file, and the folder of Cargo.toml. Absolute when cargo said so. */
  source?: string
  packageDir?: string
  package?: string
  /** A guess at the package's folder name, when `source` is relative to that unknown folder. */
  crate?: string
  isDoc?: boolean
}

const KINDS = ['bin', 'test', 'bench', 'example']

/** From cargo's own description of a target, as in its JSON messages and its metadata. */
export function describedTarget(name: string, manifestPath: string, target: unknown): Target {
  const packageDir = posix.dirname(slashed(manifestPath))
  const source = slashed(textOf(at(target, 'src_path')) ?? '')
  const kind = KINDS.find((candidate) => textsIn(at(target, 'kind')).includes(candidate))
  const selector = kind ? [`--${kind}`, textOf(at(target, 'name')) ?? ''] : ['--lib']
  return { suite: `${name} ${posix.relative(packageDir, source)}`, selector, source, packageDir, package: name }
}

export function packageName({ package_id }: JsonObject): string {
  const id = textOf(package_id) ?? ''
  if (!id.includes('#')) return id.split(' ')[0] as string
  const [url = '', fragment = ''] = id.split('#')
  return fragment.includes('@') ? (fragment.split('@')[0] as string) : posix.basename(url)
}

export function docTarget(crate: string, library?: Target): Target {
  return { ...library, suite: `${library?.package ?? crate} doc-tests`, selector: ['--doc'], isDoc: true }
}

export function doctestPlace(name: string): { file: string; line: number } | undefined {
  const line = name.endsWith(')') ? / \(line (\d+)\)$/.exec(name.slice(-24))?.[1] : undefined
  const end = line ? name.indexOf(' - ') : -1
  return end > 0 ? { file: name.slice(0, end), line: Number(line) } : undefined
}

/** Where the function `a::b::f` may be: in a/b.rs, a/b/mod.rs, a.rs, a/mod.rs or the target's root file. */
export function declarationClue(name: string, target: Target | undefined): Clue {
  const symbols = name.split('::')
  if (!target?.source) return { symbols }
  const folder = posix.dirname(target.source)
  const modules = symbols.slice(0, -1).slice(0, 20)
  const sources = modules.flatMap((_, index) => {
    const path = modules.slice(0, modules.length - index).join('/')
    return [`${folder}/${path}.rs`, `${folder}/${path}/mod.rs`]
  })
  const folders = target.crate ? [`${target.crate}/`, `${target.crate.replaceAll('_', '-')}/`] : ['']
  return { sources: [...sources, target.source].flatMap((source) => folders.map((start) => start + source)), symbols }
}
