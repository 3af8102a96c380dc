import { posix } from 'node:path'
import { at, type JsonObject, textOf } from '../../text/json.js'
import { slashed } from '../../text/slashed.js'
import { describedTarget, docTarget, packageName, type Target } from '../rust/target.js'

const RUNNING = /^ {2}Running (unittests )?(\S[^()]{0,500}?) \((.{1,1024})-[0-9a-f]{16}(?:\.\w+)?\)$/
const RUNNING_BARE =
  /^ {2}Running `?(?:[^`]{0,500} )?(\S{1,1024}[/\\](?:deps|examples)[/\\][\w-]{1,200})-[0-9a-f]{16}(?:\.\w+)?(?:[ `]|$)/
const DOC_TESTS = / {2}Doc-tests ([\w-]{1,200})$/
const HACK = /^(?:info: |::group::|##\u200b?\[group\])running `cargo (.{1,2000})` on ([\w-]+)/

/** Works out which target each of cargo's headings stands for. */
export class Targets {
  /** The test binaries that cargo's JSON messages announce. */
  readonly testBinaries: Target[] = []
  /** From cargo's JSON messages, by file name and by library name. */
  private readonly binaries = new Map<string, Target>()
  private readonly libraries = new Map<string, Target>()
  private readonly seen = new Set<string>()
  /** cargo runs a package's unit tests first, so without its JSON they name the integration tests' crate. */
  private crate?: string
  private hack?: { args: string[]; package: string }
  /** Tells apart the targets that would otherwise share a name. */
  private readonly hashes = new Map<string, string[]>()

  addArtifact(message: JsonObject): void {
    if (!textOf(message.package_id)?.includes('path+file:')) return
    const target = describedTarget(packageName(message), textOf(message.manifest_path) ?? '', message.target)
    const executable = textOf(message.executable)
    if (executable && at(message, 'profile', 'test')) this.testBinaries.push(target)
    if (executable) this.binaries.set(posix.parse(slashed(executable)).name, target)
    if (at(message, 'target', 'doctest'))
      this.libraries.set(textOf(at(message, 'target', 'name'))?.replaceAll('-', '_') ?? '', target)
  }

  get hasDoctests(): boolean {
    const tested = new Set(this.testBinaries.map((target) => target.package))
    return [...this.libraries.values()].some((library) => tested.size === 0 || tested.has(library.package))
  }

  /** Notes the start of one of cargo-hack's runs, and returns whether the line is one. */
  startsHackRun(line: string): boolean {
    const found = HACK.exec(line)
    if (found) this.hack = { args: (found[1] as string).split(' ').slice(1), package: found[2] as string }
    return found !== null
  }

  /** The feature flags of cargo-hack's current run. */
  get features(): string[] {
    const args = this.hack?.args ?? []
    return args.filter(
      (arg, index) => /^--(?:no-default-|all-)?features\b/.test(arg) || args[index - 1] === '--features',
    )
  }

  /** Whether the line is the heading of a binary that cargo's JSON messages named. */
  announcesKnown(line: string): boolean {
    const name = line.startsWith('     Running ')
      ? /([\w-]+-[0-9a-f]{16})(?:\.\w+)?(?:[)`]$| )/.exec(line.slice(-300))?.[1]
      : undefined
    return name !== undefined && this.binaries.has(name) && !this.seen.has(name)
  }

  /** The target that the line announces, if it is a heading. */
  announced(line: string): Target | undefined {
    const target = line.length < 4096 ? this.parse(line) : undefined
    if (!target || !this.hack) return target
    const features = this.features.join(' ') || 'default features'
    return { ...target, package: this.hack.package, suite: `${target.suite} [${features}]` }
  }

  private parse(line: string): Target | undefined {
    const doc = line.includes('Doc-tests') ? DOC_TESTS.exec(line)?.[1] : undefined
    if (doc) return docTarget(doc, this.libraries.get(doc.replaceAll('-', '_')))
    if (!line.includes('  Running ')) return undefined
    // A test that exits leaves its line open, and cargo goes on there.
    const heading = line.slice(line.lastIndexOf('  Running '))
    const full = RUNNING.exec(heading)
    const binary = full?.[3] ?? RUNNING_BARE.exec(heading)?.[1]
    if (!binary || line.includes('--crate-name')) return undefined
    const stem = posix.basename(slashed(binary))
    const hash = line.slice(line.lastIndexOf(binary) + binary.length).slice(0, 17)
    const known = this.binaries.get(stem + hash)
    this.seen.add(stem + hash)
    if (known) return known
    const target = full
      ? this.guessed(slashed(full[2] as string), stem, full[1] !== undefined)
      : { suite: stem, selector: [] }
    const key = `${target.suite} ${this.features}`
    const hashes = this.hashes.get(key) ?? []
    if (!hashes.includes(hash)) this.hashes.set(key, [...hashes, hash])
    const copy = this.hashes.get(key)?.indexOf(hash) ?? 0
    return copy > 0 ? { ...target, suite: `${target.suite} (${copy + 1})` } : target
  }

  private guessed(path: string, stem: string, isUnit: boolean): Target {
    if (isUnit && !/^(?:src\/bin|examples)\//.test(path)) this.crate = stem
    const crate = this.hack?.package ?? this.crate
    const name = path.endsWith('/main.rs') ? stem : posix.parse(path).name
    const kind = path.startsWith('benches/')
      ? 'bench'
      : path.startsWith('examples/')
        ? 'example'
        : isUnit
          ? 'bin'
          : 'test'
    const selector = path.endsWith('lib.rs') ? ['--lib'] : path === 'src/main.rs' ? ['--bins'] : [`--${kind}`, name]
    return { suite: crate ? `${crate} ${path}` : path, selector, source: path, crate }
  }
}
