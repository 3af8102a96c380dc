import type { Exception, Item, Missed } from '../review/types.js'
import { exceptionSentence } from './exceptions.js'
import { type Markup, marked } from './markup.js'
import { countedTitle, type Noun } from './titles.js'

// What the renderers agree on about a change, whatever its kind.

export const isOdd = (item: Item): boolean => item.kind === 'single' && item.isOdd === true

/** It is shown as its one test, with no example and no list of others. */
export const isOfOneTest = ({ kind, tests }: Item): boolean =>
  kind === 'single' || (kind === 'cause' && tests.length === 1)

/** Its flag, if it has one, and what happened: "Check: `sum.t`: `42` → `41`". */
export function headingOf(item: Item | Exception | Missed, noun: Noun, markup: Markup): string {
  if (item.kind === 'exception' || item.kind === 'missed')
    return `Exception: ${marked(exceptionSentence(item), markup)}`
  return (isOdd(item) ? 'Check: ' : '') + marked(countedTitle(item, noun), markup)
}
