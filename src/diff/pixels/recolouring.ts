import type { Overlay } from './boxes.js'
import { CHANNELS, colourAt, cornersAround, NOISE, pixelsOf, type Rectangle } from './raster.js'

/** How far a pixel at the edge of a letter may be from a mix of two colours. */
const BLEND = 24

/**
 * The two colours, if all that happened in the box is that one became the other. A pixel at an edge changes by a part
 * of that step. What comes or goes is no such change, since one of its colours is that of the ground.
 */
export function recolouringOf(overlay: Overlay, box: Rectangle): [string, string] | undefined {
  const { before, after } = overlay
  let [fullest, most] = [0, 0]
  forEachMark(overlay, box, (offset) => {
    let amount = 0
    for (let channel = 0; channel < CHANNELS; channel++) amount += Math.abs(changeAt(overlay, offset + channel))
    if (amount > most) [fullest, most] = [offset, amount]
  })
  const colours: [string, string] = [colourAt(before, fullest), colourAt(after, fullest)]
  if (cornersAround(after, box).some((offset) => colours.includes(colourAt(after, offset)))) return undefined

  const slack = Math.min(BLEND, most / 8) + NOISE
  const old = pixelsOf(before.data)
  let isBlend = true
  forEachMark(overlay, box, (offset) => {
    // What had just the old colour takes the whole step.
    const isFull = old[offset / CHANNELS] === old[fullest / CHANNELS]
    for (let channel = 0; channel < CHANNELS; channel++) {
      const [own, step] = [changeAt(overlay, offset + channel), changeAt(overlay, fullest + channel)]
      const least = isFull ? step : 0
      if (own < Math.min(least, step) - slack || own > Math.max(least, step) + slack) isBlend = false
    }
  })
  return isBlend ? colours : undefined
}

const changeAt = ({ before, after }: Overlay, index: number): number =>
  (after.data[index] as number) - (before.data[index] as number)

/** A pixel that changed just as the one before it did says nothing new, and is passed over. */
function forEachMark({ before, after, mask }: Overlay, box: Rectangle, visit: (offset: number) => void): void {
  const [old, next] = [pixelsOf(before.data), pixelsOf(after.data)]
  let last = -1
  for (let row = box.y; row < box.y + box.height; row++) {
    const start = row * mask.width + box.x
    for (let pixel = start; pixel < start + box.width; pixel++) {
      if (!mask.marks[pixel] || (last >= 0 && old[pixel] === old[last] && next[pixel] === next[last])) continue
      last = pixel
      visit(CHANNELS * pixel)
    }
  }
}
