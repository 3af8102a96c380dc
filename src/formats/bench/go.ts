import type { Finding, Findings } from '../../model/findings.js'
import { groupBy, noResults, withRemarks } from '../../model/results.js'

const RESULT = /^(Benchmark\S*?)(-\d+)?\s+\d+\s+([\d.e+]+) ns\/op(?:\s+([\d.]+) MB\/s)?/

/** The benchmarks of one package, from the lines of `go test -bench`. */
export class GoBenches {
  private readonly samples: { name: string; procs: string; ns: number; mbPerSecond?: number }[] = []

  /** Returns whether the line is a result. */
  line(line: string): boolean {
    const [, name, procs = '', ns, speed] = (line.startsWith('Benchmark') && RESULT.exec(line.slice(0, 4096))) || []
    if (!name || !Number.isFinite(Number(ns))) return false
    this.samples.push({ name, procs, ns: Number(ns), mbPerSecond: Number(speed) || undefined })
    return true
  }

  /** The median of each. The number of processors stays out of a name unless -cpu makes it tell two apart. */
  take(suite: string | undefined): Finding[] {
    return [...groupBy(this.samples.splice(0), ({ name }) => name)].flatMap(([name, all]) => {
      const byProcs = groupBy(all, ({ procs }) => procs)
      return Array.from(byProcs, ([procs, runs]): Finding => {
        runs.sort((a, b) => a.ns - b.ns)
        const { ns, mbPerSecond } = runs[runs.length >> 1] as (typeof runs)[number]
        const deviationNs = (runs.at(-1)?.ns ?? ns) - (runs[0]?.ns ?? ns)
        return {
          name: byProcs.size > 1 ? name + procs : name,
          suite,
          status: 'passed',
          bench: { ns, deviationNs, mbPerSecond },
        }
      })
    })
  }
}

export const isGoBenchLine = (line: string): boolean => /^goos: \w+$/.test(line) || RESULT.test(line)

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
    const failed = /^ {0,200}--- FAIL: (\S+)/.exec(line)?.[1] ?? /^Benchmark\S*\s+--- FAIL: (\S+)/.exec(line)?.[1]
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
