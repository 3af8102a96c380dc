import { type Region, SPACE } from '../model/types.js'
import { sizeOf } from '../review/items.js'
import type { Picture } from '../review/types.js'
import { count, number } from '../text/words.js'
import { labelsOf, nameOf, type Phrase, phrase, quote, someOf } from './markup.js'

// The words for what changed in images.

const MAX_NAMES = 3

/** "the colour `#ff0000` → `#0000ff`, in a region of 40 × 12 pixels" */
export function pictureTitle({ regions, isVaried }: Picture): Phrase {
  const [first] = regions
  if (!first) return ['nothing differs but anti-aliasing, faint shades or the encoding']
  const rows = regions.reduce((sum, { rows = 0 }) => sum + rows, 0)
  const what =
    regions.length > 1 ? count(regions.length, 'region') : `a region of ${first.width} × ${first.height} pixels`
  const move = `what is below moved ${rows > 0 ? 'down' : 'up'} by ${count(Math.abs(rows), 'pixel')}`
  const isSpace = regions.every(({ look }) => look === SPACE)
  if (rows !== 0) return [`${isSpace ? `${rows > 0 ? 'more' : 'less'} space` : `${what} changed`}, and ${move}`]
  const [old, next] = first.colours ?? []
  const isRecoloured = old && next && regions.every(({ colours }) => String(colours) === String(first.colours))
  if (!isRecoloured) return [`${what} changed`]
  return phrase`the colour ${quote(old)} → ${quote(next)}${isVaried ? '' : `, in ${what}`}`
}

/** "`cart.png`: a region of 30 × 30 pixels changed, on top of the change that 7 others have." */
export function oddPictureSentence(
  picture: Picture,
  { reason, usual, others }: NonNullable<Picture['oddity']>,
): Phrase {
  const own = phrase`${someOf(labelsOf(picture), MAX_NAMES, nameOf)}: ${pictureTitle(picture)}`
  if (reason === 'alone') return own
  if (reason === 'extra') return phrase`${own}, on top of the change that ${count(others, 'other')} have.`
  const isToldAlike = JSON.stringify(pictureTitle(usual)) === JSON.stringify(pictureTitle(picture))
  return isToldAlike
    ? phrase`${own}, but not as in ${count(others, 'other')}.`
    : phrase`${own}. In ${count(others, 'other')}: ${pictureTitle(usual)}.`
}

export function pictureFacts(picture: Picture): Phrase[] {
  const { regions, isVaried } = picture
  if (regions.length === 0) return []
  const placeOf = ({ x, y }: Region): Phrase => [`x ${number(x)}, y ${number(y)}`]
  const places = regions.length > 1 ? phrase`${placeOf(regions[0] as Region)} and below` : placeOf(regions[0] as Region)
  const where = phrase`${sizeOf(picture) > 1 ? 'In this example it is at' : 'It is at'} ${places}.`
  return isVaried ? [where, ['The regions differ in shape. In those of one colour, nothing else changed.']] : [where]
}
