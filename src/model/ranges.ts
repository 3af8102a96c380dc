/** Sorted, disjoint runs of lines, each with its first and last. No operation here takes time by the line. */
export type Ranges = [first: number, last: number][]

export function joinRanges(ranges: Ranges): Ranges {
  const joined: Ranges = []
  for (const [first, last] of ranges.toSorted(([a], [b]) => a - b)) {
    const previous = joined[joined.length - 1]
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last)
    else joined.push([first, last])
  }
  return joined
}

export function without(ranges: Ranges, others: Ranges): Ranges {
  const left: Ranges = []
  let next = 0
  for (const [first, last] of ranges) {
    let start = first
    while ((others[next]?.[1] ?? start) < start) next++
    for (let index = next; start <= last; index++) {
      const [from, to] = others[index] ?? [last + 1, last]
      if (from > start) left.push([start, Math.min(last, from - 1)])
      start = to + 1
    }
  }
  return left
}

export function includes(ranges: Ranges, line: number): boolean {
  let [low, high] = [0, ranges.length]
  while (low < high) {
    const middle = (low + high) >> 1
    const [first, last] = ranges[middle] as Ranges[number]
    if (line < first) high = middle
    else if (line > last) low = middle + 1
    else return true
  }
  return false
}

export const rangesOf = (lines: number[]): Ranges => joinRanges(lines.map((line) => [line, line]))
export const within = (ranges: Ranges, others: Ranges): Ranges => without(ranges, without(ranges, others))
export const sizeOf = (ranges: Ranges): number => ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0)
export const formatRanges = (ranges: Ranges): string =>
  ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join()

export function parseRanges(text = ''): Ranges {
  const ranges: Ranges = []
  for (const [, first, last = first] of text.matchAll(/(\d{1,9})(?:-(\d{1,9}))?/g))
    if (Number(first) > 0 && Number(last) >= Number(first)) ranges.push([Number(first), Number(last)])
  return joinRanges(ranges)
}
