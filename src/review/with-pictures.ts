import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import { readBeside } from './beside-accepted.js'
import { identified } from './ids.js'
import { flagOf, sizeOf } from './items.js'
import { hasRegions, picturesOf } from './pictures.js'
import { markParts } from './reading.js'
import type { Item, Reading } from './types.js'

/** One list of changes, with ids. `read` sorts the snapshots that are no compared images. */
export function readWithPictures(
  accepted: readonly Snapshot[],
  snapshots: readonly Snapshot[],
  read: (snapshots: Snapshot[]) => Reading<Item>,
): Reading {
  const [own, earlier] = [snapshots, accepted].map((all) => groupBy(all, ({ diff }) => hasRegions(diff)))
  const reading = readBeside(earlier?.get(false) ?? [], own?.get(false) ?? [], read)
  const pictures = picturesOf(own?.get(true) ?? [], earlier?.get(true) ?? [])
  if (pictures.length === 0) return { ...reading, items: identified(reading.items) }
  const items = [...reading.items, ...pictures].sort((a, b) => rankOf(a) - rankOf(b) || commonness(b) - commonness(a))
  markParts(items)
  return { ...reading, items: identified(items) }
}

const FLAGS = ['warning', 'exception', 'check', undefined]
const rankOf = (item: Item): number => FLAGS.indexOf(flagOf(item))
const commonness = (item: Item): number => (flagOf(item) || item.kind === 'single' ? 0 : sizeOf(item))
