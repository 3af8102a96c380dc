import type { Blobs } from '../model/blobs.js'
import { diffsIn, mapDiffs } from '../model/snapshots.js'
import type { ChangedFile, Diff, Image, Results } from '../model/types.js'
import type { Redact } from '../text/secrets.js'
import { searchedTextOf, sharedTypeOf } from './images.js'
import type { PngDiff } from './pixels/png.js'

/** The results with their pictures marked for report.html, and with the regions in which each PNG differs. */
export async function withImages<Own extends Results>(results: Own, blobs: Blobs, redact: Redact): Promise<Own> {
  const { changes, clues } = results
  const accepted = [...(clues?.accepted ?? []), ...(changes?.clues?.accepted ?? [])].filter(({ image }) => image)
  const shown: Diff[] = blobs.size > 0 ? [...diffsIn(results), ...(changes?.files ?? [])] : []
  const images = new Map<Diff, Image | undefined>()
  for (const diff of shown) {
    const image = (diff.accept || diff.image) && shownImageOf(diff, blobs, redact)
    if (image || diff.image) images.set(diff, image)
  }
  if (images.size + accepted.length === 0) return results
  // What a branch has accepted is of use only beside other pictures.
  if (images.size > 0) for (const file of accepted) images.set(file, file.image)
  const found = await comparedPairs(images, blobs)

  const marked = <Marked extends Diff>(diff: Marked): Marked => {
    if (!images.has(diff)) return diff
    const image = images.get(diff)
    const pair = image && found.get(pairOf(image))
    if (!pair) return { ...diff, image }
    const { size, regions, ...told } = pair
    return { ...diff, ...told, image: { ...image, size, regions } }
  }
  const asClue = (file: ChangedFile): ChangedFile | [] => {
    const { image, kind } = marked(file)
    if (kind !== 'binary') return { ...file, image: undefined }
    return image?.regions ? { ...file, image: { ...image, before: undefined, after: undefined } } : []
  }
  const withClues = <Clued extends Pick<Results, 'clues'>>(own: Clued): Clued =>
    own.clues?.accepted ? { ...own, clues: { ...own.clues, accepted: own.clues.accepted.flatMap(asClue) } } : own
  return withClues({
    ...mapDiffs(results, marked),
    changes: changes && withClues({ ...changes, files: changes.files.map(marked) }),
  })
}

function shownImageOf({ path = '', accept, image }: Diff, blobs: Blobs, redact: Redact): Image | undefined {
  const hashes = image ?? { before: accept?.before, after: accept?.removes ? undefined : accept?.after }
  const sides = sidesOf(hashes, blobs)
  // A report that has come without its files keeps its changes.
  if (!sides.every((content) => content !== undefined)) return image?.regions && image
  const type = sharedTypeOf(path, sides)
  if (!type) return undefined
  // Unlike a diff's text, a picture's cannot be masked.
  const hasSecret = sides.map(searchedTextOf).some((text) => redact(text) !== text)
  return hasSecret ? undefined : { ...hashes, type }
}

const sidesOf = ({ before, after }: Partial<Image>, blobs: Blobs): (Buffer | undefined)[] =>
  [before, after].flatMap((hash) => (hash === undefined ? [] : [blobs.get(hash)]))

const pairOf = ({ before, after }: Image): string => `${before} ${after}`

/** Of the PNGs that have not been compared yet. Those of a stored report have, and their changes keep their ids. */
async function comparedPairs(
  images: Map<Diff, Image | undefined>,
  blobs: Blobs,
): Promise<Map<string, PngDiff | undefined>> {
  const open = [...images].flatMap(([{ path = '' }, image]) =>
    image?.type === 'png' && !image.size && !sidesOf(image, blobs).includes(undefined) ? { path, image } : [],
  )
  const found = new Map<string, PngDiff | undefined>()
  if (open.length === 0) return found
  const compare = (await import('./pixels/png.js')).pngComparer()
  // A look is named after the first image that has it. In this order, that is the same one in a later run.
  for (const { image } of open.sort((a, b) => (a.path < b.path ? -1 : 1))) {
    if (found.has(pairOf(image))) continue
    found.set(pairOf(image), compare(blobs.get(image.before ?? ''), blobs.get(image.after ?? '')))
  }
  return found
}
