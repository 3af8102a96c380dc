import type { Finding } from '../../model/findings.js'
import type { Bench } from '../../model/types.js'

const NANOSECONDS: Record<string, number> = {
  ps: 0.001,
  ns: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 3.6e12,
}
const TIME = String.raw`(\d[\d.]* (?:[pnuµμm]?s|m|h))`
const CRITERION = new RegExp(String.raw`time: +\[${TIME} ${TIME} ${TIME}\]$`)
/** criterion's `--output-format bencher`. */
const BENCHER = /^test (.+) \.\.\. bench: +([\d,.]+) ns\/iter \(\+\/- ([\d,.]+)\)/
const DIVAN_HEADING = / fastest +│ slowest +│ median /
const DIVAN_BRANCH = /^((?:│ {2}| {3})*)[├╰]─ ([^│]*)(.*)/
const DIVAN_TIMES = new RegExp(`(?:^| )${TIME} *│ ${TIME} *│ ${TIME}`)

export const isBenchLine = (line: string): boolean =>
  line.length < 2000 && (CRITERION.test(line) || DIVAN_HEADING.test(line) || BENCHER.test(line))

function nanosecondsOf(time = ''): number {
  const [amount, unit = ''] = time.split(' ')
  return Number((Number(amount) * (NANOSECONDS[unit] ?? 1)).toPrecision(12))
}

/** The benches that criterion and divan printed. */
export function benchesIn(text: string): Finding[] {
  if (!/time: |│|bench: /.test(text)) return []
  const tests: Finding[] = []
  const add = (name: string, { ns, deviationNs }: Bench): void => {
    if (name && Number.isFinite(ns) && deviationNs >= 0)
      tests.push({ name, status: 'passed', bench: { ns, deviationNs: Number(deviationNs.toPrecision(6)) } })
  }
  let previous = ''
  let branches: string[] | undefined
  for (const line of text.split('\n').map((whole) => whole.slice(0, 2000).trimEnd())) {
    const [interval, plain, branch] = [CRITERION.exec(line), BENCHER.exec(line), branches && DIVAN_BRANCH.exec(line)]
    if (interval) {
      // A long name gets a line of its own.
      const name = line.slice(0, interval.index).trim() || previous
      add(name, {
        ns: nanosecondsOf(interval[2]),
        deviationNs: nanosecondsOf(interval[3]) - nanosecondsOf(interval[1]),
      })
    } else if (plain) {
      const [ns = 0, deviationNs = 0] = plain.slice(2).map((figure) => Number(figure.replaceAll(',', '')))
      add(plain[1] as string, { ns, deviationNs })
    } else if (DIVAN_HEADING.test(line)) branches = []
    else if (branch) {
      const [, indent = '', label = '', rest = ''] = branch
      const times = DIVAN_TIMES.exec(label + rest)
      const isIgnored = label.trimEnd().endsWith('(ignored)')
      branches = [
        ...(branches ?? []).slice(0, indent.length / 3),
        label
          .slice(0, times?.index)
          .replace(/\(ignored\) *$/, '')
          .trim(),
      ]
      const [fastest, median] = [nanosecondsOf(times?.[1]), nanosecondsOf(times?.[3])]
      // The slowest sample is usually an interruption, so the spread is taken from the fast side.
      if (times) add(branches.join('::'), { ns: median, deviationNs: 2 * (median - fastest) })
      else if (isIgnored) tests.push({ name: branches.join('::'), status: 'skipped' })
    }
    if (line && !line.startsWith('Benchmarking ')) previous = line.trim()
  }
  return tests
}
