import { word } from './read.js'

const filesOf = (amount, make) => Object.fromEntries(Array.from({ length: amount }, (_, index) => make(index)))

export const receipt = (index, label, closing = 'Thank you') =>
  `Receipt ${word(index)}\n${label}: ${index * 3}\n\n\n\n\n\n\n\n${closing}\n`

/** Twelve files of one extension, whose seventh has the label `odd`. */
export const receipts = (extension, label, odd = label, amount = 12) =>
  filesOf(amount, (index) => [`r${index}.${extension}`, receipt(index, index === 7 ? odd : label)])

/** A suite that prints its tests, and passes. */
export const RECEIPTS = {
  'turnt.toml': 'command = "cat {filename}"\n',
  ...receipts('t', 'Total'),
  ...receipts('out', 'Total'),
}
/** An edit that renames the label, and mistypes it once. */
export const RENAMED = receipts('t', 'Amount', 'Amont')
