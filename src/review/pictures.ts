import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Diff, Region } from '../model/types.js'
import { membersOf } from './items.js'
import { largestFirst, MAX_ODD, MIN_COMMON, mostExceptions } from './rarity.js'
import type { Picture } from './types.js'

// A region is to an image what a place is to a diff. Its trait is what it may share with the regions of other images.

/** One changed image, once for each test that has it. Without `snapshots`, the branch has accepted it already. */
interface Shot {
  regions: Region[]
  snapshots: Snapshot[]
}

/** The traits that always come together, and the images that have them. */
interface Company {
  traits: string[]
  shots: Shot[]
}

/** Of an image in which nothing differs that can be seen. */
const UNSEEN = 'unseen'
/** A change is the usual one where this many times as many images have it. */
const ODDS = 3
/** That an image has a change of its own says so little that it must be nearly alone. */
const MAX_ALONE = 3

export const hasRegions = ({ image, kind }: Diff): boolean => image?.regions !== undefined && kind === 'binary'

/** The changes of these images, the commonest first. Those that are `accepted` only help to tell what is common. */
export function picturesOf(snapshots: readonly Snapshot[], accepted: readonly Snapshot[]): Picture[] {
  if (snapshots.length === 0) return []
  const own = groupBy(snapshots, ({ diff: { path, image } }) => `${path} ${image?.after}`).values()
  const shots = [
    ...Array.from(own, (same) => shotOf(same[0] as Snapshot, same)),
    ...accepted.map((snapshot) => shotOf(snapshot, [])),
  ]
  const traitOf = traitsAmong(shots)
  const companies = companiesOf(shots, traitOf)
  const changeCounts = groupBy(
    companies.flatMap((company) => company.shots),
    (shot) => shot,
  )
  const pictureOf = ({ traits, shots: all }: Company): Picture => {
    // The example is an image that has nothing else, if there is one.
    const changesIn = (shot: Shot): number =>
      (shot.snapshots.length > 0 ? changeCounts.get(shot)?.length : 0) || Infinity
    const lead = all.reduce((best, shot) => (changesIn(shot) < changesIn(best) ? shot : best))
    const isOwn = (region: Region): boolean => traits.includes(traitOf(region))
    const looks = new Set(all.flatMap(({ regions }) => regions.filter(isOwn).map(({ look }) => look)))
    const members = membersOf([lead, ...all].flatMap((shot) => shot.snapshots))
    const regions = lead.regions.filter(isOwn)
    return { kind: 'picture', ...members, traits, regions, isVaried: looks.size > traits.length, exceptions: [] }
  }
  const pictures = new Map(companies.map((company) => [company, pictureOf(company)]))
  flagOdd(pictures)
  return [...pictures.values()].filter((picture) => picture.snapshots.length > 0)
}

const shotOf = ({ diff }: Snapshot, snapshots: Snapshot[]): Shot => ({ regions: diff.image?.regions ?? [], snapshots })

/** A new colour of a theme is one change, though every button and link that has it looks different. */
function traitsAmong(shots: Shot[]): (region: Region) => string {
  const placed = shots.flatMap((shot) => shot.regions.map((region) => ({ shot, region })))
  const apart = new Set<Region>()
  for (const [colours, own] of groupBy(placed, ({ region }) => region.colours?.join())) {
    if (!colours) continue
    const [commonest = [], ...rarer] = largestFirst(groupBy(own, ({ region }) => region.look).values())
    const usual = new Set(commonest.map(({ shot }) => shot))
    const further = rarer.flat().filter(({ shot }) => usual.has(shot))
    // Where nearly all have just one button of that colour, a second thing is worth a look.
    const isRare = usual.size > ODDS && new Set(further.map(({ shot }) => shot)).size <= mostOdd(usual.size)
    if (isRare) for (const { region } of further) apart.add(region)
  }
  return (region) =>
    region.colours && !apart.has(region) ? region.colours.join() : `${region.look} ${region.rows ?? 0}`
}

const mostOdd = (total: number): number => Math.max(1, mostExceptions(total))

function companiesOf(shots: Shot[], traitOf: (region: Region) => string): Company[] {
  const pairs = shots.flatMap(({ regions }, index) =>
    [...new Set(regions.length > 0 ? regions.map(traitOf) : [UNSEEN])].map((trait) => ({ trait, index })),
  )
  const byShots = groupBy(
    groupBy(pairs, ({ trait }) => trait),
    ([, own]) => own.map(({ index }) => index).join(),
  )
  const companies = Array.from(byShots.values(), (own) => ({
    traits: own.map(([trait]) => trait),
    shots: (own[0]?.[1] ?? []).map(({ index }) => shots[index] as Shot),
  }))
  return companies.sort((a, b) => b.shots.length - a.shots.length)
}

/** Odd means rare: where many images have something of their own, that is what the branch does. */
function flagOdd(pictures: Map<Company, Picture>): void {
  const seen = [...pictures].filter(([{ traits }]) => !traits.includes(UNSEEN))
  const common = seen.filter(([{ shots }]) => shots.length > ODDS).slice(0, 2 * MAX_ODD)
  const members = new Map(common.map(([company]) => [company, new Set(company.shots)]))
  const suspects = seen.flatMap(([{ shots }, picture]) => {
    if (common.some(([, usual]) => isCutOff(picture, usual))) return []
    const options = common.flatMap(([company, usual]): NonNullable<Picture['oddity']> | [] => {
      const shared = shots.filter((shot) => members.get(company)?.has(shot)).length
      const others = company.shots.length - shared
      const isRare = shots.length <= mostOdd(company.shots.length) && others >= ODDS * shots.length
      if (!isRare) return []
      if (shared === shots.length) return { reason: 'extra', usual, others }
      if (shared === 0 && haveOneSize(picture, usual)) return { reason: 'differs', usual, others }
      return others >= MIN_COMMON ? { reason: 'alone', usual, others } : []
    })
    const oddity = options.find(({ reason }) => reason !== 'alone') ?? options[0]
    return oddity ? { picture, oddity } : []
  })
  const near = suspects.filter(({ oddity }) => oddity.reason !== 'alone')
  const odd = suspects.length <= MAX_ALONE ? suspects : near.length <= MAX_ODD ? near : []
  for (const { picture, oddity } of odd) {
    picture.oddity = oddity
    if (oddity.reason !== 'alone' && picture.snapshots.length > 0) oddity.usual.exceptions.push(picture)
  }
}

/** The window may end in the middle of the same button, whose width is then still about the same. */
function isCutOff({ regions, snapshots: [first] }: Picture, usual: Picture): boolean {
  const [, bottom] = first?.diff.image?.size ?? []
  const isPartOfUsual = (own: Region): boolean =>
    own.y + own.height === bottom &&
    usual.regions.some(({ width, height }) => height > own.height && Math.abs(width - own.width) <= 2)
  return regions.every(isPartOfUsual)
}

const haveOneSize = (a: Picture, b: Picture): boolean =>
  a.regions.some((own) => b.regions.some(({ width, height }) => width === own.width && height === own.height))
