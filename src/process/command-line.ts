// Windows allows a command line 32,767 characters; Linux and macOS allow far more.
const MAX_BYTES = process.platform === 'win32' ? 24_000 : 100_000
/** A word's terminator and its pointer. */
const OVERHEAD = 9

/** Splits items into batches whose words fit on one command line, with at most `maxItems` in each. */
export function inCommandLines<Item>(
  items: Iterable<Item>,
  wordOf: (item: Item) => string,
  maxItems = Number.POSITIVE_INFINITY,
): Item[][] {
  const batches: Item[][] = []
  let bytes = 0
  for (const item of items) {
    const size = Buffer.byteLength(wordOf(item)) + OVERHEAD
    const batch = batches.at(-1)
    const fits = batch !== undefined && batch.length < maxItems && bytes + size <= MAX_BYTES
    if (fits) batch.push(item)
    else batches.push([item])
    bytes = fits ? bytes + size : size
  }
  return batches
}
