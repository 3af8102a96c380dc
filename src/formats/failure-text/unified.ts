import type { Found, Recogniser } from '../../diff/printed.js'

// lit, pytest and go test put a prefix before each line of a tool's output.
const HUNK = /^(E?[ \t#|]{0,40})@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/

/** The output of `diff -u`, as cram, prysk and golden-file scripts print it. */
export const unifiedDiffs: Recogniser = (lines) => diffsIn(lines, sidesOf)

/** For a tool that is known to put the snapshot first. */
export const snapshotDiffs: Recogniser = (lines) =>
  diffsIn(lines, (all, at, prefix) => ({ path: namesAt(all, at, prefix)[0] }))

function diffsIn(lines: string[], readSides: typeof sidesOf): Found[] {
  const found: Found[] = []
  let sides: Sides = {}
  for (let index = 0; index < lines.length; index++) {
    const hunk = HUNK.exec(lines[index] as string)
    if (!hunk) continue
    const prefix = hunk[1] as string
    const printed = hunkRows(lines, index, hunk)
    const previous = found.at(-1)
    const headed = lines[index - 2]?.startsWith(`${prefix}--- `) && lines[index - 1]?.startsWith(`${prefix}+++ `)
    if (previous?.end !== index) sides = headed ? readSides(lines, index - 2, prefix) : {}
    const rows = sides.reversed ? reversed(printed) : printed
    const firstChange = rows.findIndex((row) => /^[-+]/.test(row))
    if (firstChange < 0) continue
    const patch = `${rows.join('\n')}\n`
    const end = index + rows.length
    if (previous?.end === index) {
      previous.diff.patch += patch
      previous.end = end
    } else {
      const { path, note } = sides
      const line = path ? Math.max(1, Number(/\d+/.exec(rows[0] as string)) + firstChange - 1) : undefined
      found.push({ diff: { path, patch, line, note }, start: headed ? index - 2 : index, end })
    }
    index = end - 1
  }
  return found
}

interface Sides {
  /** The expected side's name. */
  path?: string
  reversed?: boolean
  note?: string
}

const EXPECTED =
  /(?:^|[\W_])(?:want(?:ed)?|exp(?:ect(?:ed)?)?|golden|gold|ref(?:erence)?|snap(?:shot)?|approved|verified|baseline|old)(?:$|[\W_\d])/i
const ACTUAL =
  /(?:^|[\W_])(?:got|actual|obtained|received|result|new|current)(?:$|[\W_\d])|^(?:std(?:out|err)|-|\/dev\/.*|\/tmp\/tmp\w*)$|\.(?:tmp|t\.err)$/i

function namesAt(lines: string[], at: number, prefix: string): string[] {
  return lines
    .slice(at, at + 2)
    .map((line) => (line.slice(prefix.length + 4).split('\t')[0] as string).replace(/^"|"$/g, ''))
}

/** A header does not say which side is the snapshot. Its names do, or else the custom of the tool that printed it. */
function sidesOf(lines: string[], at: number, prefix: string): Sides {
  const [first = '', second = ''] = namesAt(lines, at, prefix)
  const leaning = (name: string): number => {
    const last =
      name.startsWith('/dev/') || /^\/tmp\/tmp\w*$/.test(name) ? name : (name.split(/[\\/]/).at(-1) as string)
    const [own, whole] = [last, name].map((text) => Number(EXPECTED.test(text)) - Number(ACTUAL.test(text)))
    return own || (name.startsWith('/') ? 0 : (whole as number))
  }
  // testscript's `cmp` takes the output first.
  const isCmp = lines.slice(Math.max(0, at - 2), at).some((line) => /^\s*> cmp(?:env)? /.test(line))
  const lean = leaning(first) - leaning(second) || (isCmp ? -1 : 0)
  if (lean < 0) return { path: second, reversed: true }
  const isKnown = lean > 0 || first === second || (first.startsWith('a/') && second.startsWith('b/'))
  return { path: first, note: isKnown ? undefined : `− ${first.split('/').at(-1)}, + ${second.split('/').at(-1)}` }
}

function reversed([header = '', ...rows]: string[]): string[] {
  const result = [header.replace(/^@@ -(\S+) \+(\S+)/, '@@ -$2 +$1')]
  let added: string[] = []
  let last = result
  for (const row of [...rows, ' ']) {
    if (row[0] === ' ') {
      for (const line of added) result.push(line)
      added = []
    }
    if (row[0] !== '\\') last = row[0] === '-' ? added : result
    last.push(row[0] === '-' ? `+${row.slice(1)}` : row[0] === '+' ? `-${row.slice(1)}` : row)
  }
  return result.slice(0, -1)
}

/** The header and as many rows as it announces. */
function hunkRows(
  lines: string[],
  start: number,
  [, prefix = '', , oldCount = '1', newCount = '1']: RegExpExecArray,
): string[] {
  const rows = [(lines[start] as string).slice(prefix.length)]
  let [oldLeft, newLeft] = [Number(oldCount), Number(newCount)]
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index] as string
    const row = line.slice(prefix.length) || ' '
    const expected = oldLeft > 0 || newLeft > 0 ? /^[-+ \\]/ : /^\\ /
    if (!line.startsWith(prefix.trimEnd()) || !expected.test(row)) break
    if (row[0] === '-' || row[0] === ' ') oldLeft--
    if (row[0] === '+' || row[0] === ' ') newLeft--
    rows.push(row)
  }
  return rows
}
