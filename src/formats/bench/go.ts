import type { Finding, Findings } from '../../model/findings.js'
import { groupBy, noResults, withRemarks } from '../../model/results.js'

// Go prints a name, runs the bench and prints its figures. What the bench prints lands before or between the two.
// The name in `...BenchmarkSum/small-8`
const NAME = /Benchmark(?!\p{Ll}).*/u
// `1000<tab>  16.5 ns/op<tab>  3.2 MB/s`
const FIGURES = /\d\t {0,40}([\d.e+]{1,40}) ns\/op(?:\s{1,40}([\d.]{1,40}) MB\/s)?/
// Both in one piece, where spaces may stand for the tabs: `BenchmarkSum-8  1000  16.5 ns/op`
const RESULT = /^(Benchmark(?!\p{Ll})\S*)\s+\d+\s+([\d.e+]+) ns\/op(?:\s+([\d.]+) MB\/s)?/u
// Under -v and -json a bench is announced by its own name, on a line of its own.
const ANNOUNCEMENT = /^Benchmark\S{0,1000}$/
// The `-8` of `BenchmarkSum-8`. For one processor Go adds nothing.
const PROCESSORS = /-(?:[2-9]|[1-9]\d+)$/

interface Sample {
  printedName: string
  ns: number
  mbPerSecond?: number
}

/** The benchmarks of one package, from the lines of `go test -bench`. */
export class GoBenches {
  private readonly samples: Sample[] = []
  private readonly announced = new Set<string>()
  /** A name whose figures are yet to come. */
  private awaited?: string

  /** Returns whether the line ends a result. */
  line(line: string): boolean {
    if (line.includes('Benchmark')) {
      const [, name, ns, speed] = RESULT.exec(line.slice(0, 4096)) ?? []
      if (name) return this.add(name, ns, speed)
      if (ANNOUNCEMENT.test(line)) this.announced.add(line)
      this.awaited = nameIn(line) ?? this.awaited
    }
    if (this.awaited === undefined) return false
    const [, ns, speed] = FIGURES.exec(line) ?? []
    return this.add(this.awaited, ns, speed)
  }

  private add(printedName: string, ns: string | undefined, speed: string | undefined): boolean {
    if (!Number.isFinite(Number(ns))) return false
    this.samples.push({ printedName, ns: Number(ns), mbPerSecond: Number(speed) || undefined })
    this.awaited = undefined
    return true
  }

  /** The median of each. */
  take(suite: string | undefined): Finding[] {
    const byName = groupBy(this.samples.splice(0), ({ printedName }) => printedName)
    const nameSuffix = this.suffixOf([...byName.keys()])
    this.announced.clear()
    this.awaited = undefined
    return Array.from(byName, ([printedName, runs]): Finding => {
      runs.sort((a, b) => a.ns - b.ns)
      const { ns, mbPerSecond } = runs[runs.length >> 1] as Sample
      const deviationNs = (runs.at(-1)?.ns ?? ns) - (runs[0]?.ns ?? ns)
      const name = printedName.slice(0, printedName.length - nameSuffix.length)
      return { name, suite, status: 'passed', bench: { ns, deviationNs, mbPerSecond, nameSuffix } }
    })
  }

  /**
   * The number of processors, which stays out of the names. Go adds it to all of them alike, so a number that only
   * some have is their own, or tells the runs of `-cpu 1,2` apart.
   */
  private suffixOf(printedNames: string[]): string {
    const suffix = PROCESSORS.exec(printedNames[0] ?? '')?.[0] ?? ''
    const isOnAll = printedNames.every((name) => name.endsWith(suffix))
    const isTheirOwn = printedNames.every((name) => this.announced.has(name))
    return isOnAll && !isTheirOwn ? suffix : ''
  }
}

/** A name is padded with spaces, and ends at a tab. */
function nameIn(line: string): string | undefined {
  for (const cell of line.split('\t').slice(0, -1)) {
    const text = cell.trimEnd()
    const name = NAME.exec(text.slice(text.lastIndexOf(' ') + 1))?.[0]
    if (name) return name
  }
  return undefined
}

/** The first bench runs before the heading, and may leave its line unfinished. So `goos` alone will not do. */
export const isGoBenchLine = (line: string): boolean => /^go(?:os|arch): \w+$/.test(line) || RESULT.test(line)

/** `go test -bench` without -json. It names the tests that fail, and none that passes. */
export class GoText {
  readonly findings: Findings = noResults()
  hasBenches = false
  private readonly benches = new GoBenches()
  private suite?: string
  private failure?: Finding
  private isOpen = false
  private isExplained = false

  line(line: string): void {
    const { tests, problems } = this.findings
    const failed = /^ {0,200}--- FAIL: (\S+)/.exec(line)?.[1] ?? /--- FAIL: (Benchmark\S*)/.exec(line)?.[1]
    const [, verdict, suite] = /^(ok|FAIL) *\t(\S+)/.exec(line) ?? []
    if (isGoBenchLine(line)) this.hasBenches = this.isOpen = true
    if (this.benches.line(line)) this.failure = undefined
    else if (failed) {
      this.failure = { name: failed, suite: this.suite, status: 'failed', output: '' }
      this.isExplained = true
      tests.push(this.failure)
    } else if (this.failure && line.startsWith(' ')) {
      this.failure.message ??= line.trim()
      this.failure.output = `${this.failure.output}${line}\n`.slice(0, 100_000)
    } else if (line.startsWith('pkg: ')) this.suite = line.slice(5).trim()
    else if (line === 'PASS') this.isOpen = false
    else if (verdict) {
      if (verdict === 'FAIL' && !this.isExplained)
        problems.push({ message: `The package ${suite} failed outside its tests.` })
      for (const bench of this.benches.take(suite)) tests.push(bench)
      Object.assign(this, { suite: undefined, failure: undefined, isOpen: false, isExplained: false })
    }
  }

  end(source: string): Findings {
    const tests = [...this.findings.tests, ...this.benches.take(this.suite)]
    const problems = this.isOpen ? [{ message: `${source} ends before its package does, so it is cut short.` }] : []
    return withRemarks({ ...this.findings, tests }, { problems })
  }
}
