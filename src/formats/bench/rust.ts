import type { Finding } from '../../model/findings.js'
import { benchIn } from '../libtest/text-lines.js'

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
const TIME = String.raw`(\d[\d.]{0,20} (?:[pnuµμm]?s|m|h))`
// sum 10   time:   [215.42 ns 220.87 ns 225.71 ns]
const CRITERION = new RegExp(String.raw`time: +\[${TIME} ${TIME} ${TIME}\]$`)
// On stderr: `Benchmarking sum 10: Analyzing`
const CRITERION_ANNOUNCEMENT = /^Benchmarking (.{1,200}): Analyzing$/gm
// criterion's `--output-format bencher`: `test sum 10 ... bench:  356 ns/iter (+/- 6)`
const BENCHER_NAME = /test (.+?) \.\.\.(?: |$)/
const BENCHER_END = /bench: +[\d,.]+ ns\/iter \(\+\/- [\d,.]+\)(?: = [\d,]+ MB\/s)? *$/
const DIVAN_HEADING = / fastest +│ slowest +│ median /
// `│  ├─ small   218 ns   │ 858.3 ns   │ 227.4 ns   │ …`
const DIVAN_BRANCH = /^((?:│ {2}| {3})*)[├╰]─ (.*)/
const DIVAN_TIMES = new RegExp(`${TIME} *│ ${TIME} *│ ${TIME}`)
const MAX_LINE = 2000

export const isBenchLine = (line: string): boolean =>
  line.length < MAX_LINE && (CRITERION.test(line) || DIVAN_HEADING.test(line) || BENCHER_END.test(line))

/** The benches that criterion and divan printed. What a bench prints itself may land before or after its name. */
export function benchesIn(text: string): Finding[] {
  if (!/time: |│|bench: /.test(text)) return []
  const lines = text.split('\n').map(withoutMiddle)
  const announced = Array.from(text.matchAll(CRITERION_ANNOUNCEMENT), ([, name]) => name as string)
  return [...criterionBenches(lines, new Set(announced)), ...bencherBenches(lines), ...divanBenches(lines)]
}

function withoutMiddle(line: string): string {
  return (line.length > MAX_LINE ? line.slice(0, MAX_LINE / 2) + line.slice(-MAX_LINE / 2) : line).trimEnd()
}

function* criterionBenches(lines: string[], announced: Set<string>): Generator<Finding> {
  let previous = ''
  for (const line of lines) {
    const interval = CRITERION.exec(line)
    if (interval) {
      // A long name gets a line of its own.
      const label = line.slice(0, interval.index).trim() || previous
      const [low, ns, high] = interval.slice(1).map(nanosecondsOf) as [number, number, number]
      yield* measured(announcedEnd(label, announced) ?? label, ns, high - low)
    }
    if (line && !line.startsWith('Benchmarking ')) previous = line.trim()
  }
}

/** The longest end of the label that is a bench's name. */
function announcedEnd(label: string, announced: Set<string>): string | undefined {
  for (let start = 0; start < label.length; start++) if (announced.has(label.slice(start))) return label.slice(start)
  return undefined
}

function* bencherBenches(lines: string[]): Generator<Finding> {
  let awaited: string | undefined
  for (const line of lines) {
    if (line.includes(' ...')) awaited = BENCHER_NAME.exec(line)?.[1] ?? awaited
    const bench = benchIn(line)
    if (!bench || !awaited) continue
    yield* measured(awaited, bench.ns, bench.deviationNs)
    awaited = undefined
  }
}

function* divanBenches(lines: string[]): Generator<Finding> {
  const heading = lines.findIndex((line) => DIVAN_HEADING.test(line))
  if (heading < 0) return
  let path: string[] = []
  let isAwaited = false
  for (const line of lines.slice(heading + 1)) {
    const [, indent, row] = DIVAN_BRANCH.exec(line) ?? []
    if (indent !== undefined && row !== undefined) {
      path = [...path.slice(0, indent.length / 3), divanName(row)]
      isAwaited = !/\(ignored\) *(?:│|$)/.test(row)
      if (!isAwaited) yield { name: path.join('::'), status: 'skipped' }
    }
    const times = isAwaited ? DIVAN_TIMES.exec(line) : null
    if (!times) continue
    const [fastest, median] = [nanosecondsOf(times[1]), nanosecondsOf(times[3])]
    // The slowest sample is usually an interruption, so the spread is taken from the fast side. Digits that the bench
    // printed may have run into that figure.
    yield* measured(path.join('::'), median, fastest <= median ? 2 * (median - fastest) : 0)
    isAwaited = false
  }
}

/** Two spaces or more follow a name. It may hold such a gap itself, which shows only if nothing else was printed. */
function divanName(row: string): string {
  const cell = row.slice(0, DIVAN_TIMES.exec(row)?.index ?? /\(ignored\)|│|$/.exec(row)?.index)
  return (cell.endsWith('  ') ? cell : (cell.split('  ', 1)[0] ?? '')).trim()
}

function measured(name: string, ns: number, deviationNs: number): Finding[] {
  if (!name || !Number.isFinite(ns) || !(deviationNs >= 0)) return []
  return [{ name, status: 'passed', bench: { ns, deviationNs: Number(deviationNs.toPrecision(6)) } }]
}

function nanosecondsOf(time = ''): number {
  const [amount, unit = ''] = time.split(' ')
  return Number((Number(amount) * (NANOSECONDS[unit] ?? 1)).toPrecision(12))
}
