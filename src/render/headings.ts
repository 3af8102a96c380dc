import { flagOf } from '../review/items.js'
import type { Flag, Item } from '../review/types.js'
import { type Markup, marked } from './markup.js'
import { countedTitle } from './titles.js'

// What the renderers agree on about a change, whatever its kind.

export const FLAG_LABELS: Record<Flag, string> = { warning: 'Warning', exception: 'Exception', check: 'Check' }

/** It is shown as its one test, with no example and no list of others. */
export const isOfOneTest = ({ kind, tests }: Item): boolean =>
  kind === 'single' || (kind === 'fault' && tests.length === 1)

/** Its flag, if it has one, and what happened: "Check: `sum.t`: `42` → `41`". */
export function headingOf(item: Item, markup: Markup): string {
  const flag = flagOf(item)
  return (flag ? `${FLAG_LABELS[flag]}: ` : '') + marked(countedTitle(item), markup)
}
