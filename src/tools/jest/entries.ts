import { prefixesOf, textsByKey } from '../entries.js'
import type { EntryFile } from '../tool.js'

// exports[`cart adds tax 1`] = `, which Deno starts with `snapshot`
// Every backtick within a value is escaped, so no value can hold such a line.
const EXPORT = /^(?:exports|snapshot)\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm

/** Other JavaScript tools have taken over this format. */
export function jestEntries(path: string, text: string): EntryFile | undefined {
  if (!/\.snap(?:shot)?$/.test(path) || text.startsWith('---')) return undefined
  const found = textsByKey(text, EXPORT, (key) => key.replace(/\\(.)/gs, '$1'))
  const gap = text.includes('`;\r\n') ? '\r\n' : '\n'
  return (
    found && {
      entries: found.entries,
      values: found.values,
      join: (texts) => found.header + texts.join(gap),
      // A key ends in a counter, and maybe in a hint: `adds tax: in euros 1`. It spells a line end as `\n`.
      testNamesIn: (key) =>
        [...new Set([key, key.replace(/\\[rn]/g, '\n')])].flatMap((own) =>
          prefixesOf(own.replace(/ \d+$/, ''), /(?=: | > )/),
        ),
    }
  )
}
