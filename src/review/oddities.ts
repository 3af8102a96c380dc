import { groupBy } from '../model/results.js'
import type { Diff } from '../model/types.js'
import { keyOf } from './edits.js'
import { MAX_ODD } from './rarity.js'
import type { RuleBook } from './rule-book.js'
import { hasNumberEdit, SORTS, type Sort, type Suspect, suspectsAmong } from './suspects.js'
import type { Deviation, DiffPlace, Edit } from './types.js'

// Which places get a flag. Odd means rare: where many places are suspect in one way, that is what the branch does.

/** One thing that is odd, in one place or a few. The deviation is the first place's. */
export interface Oddity {
  places: DiffPlace[]
  /** The most surprising comes first. */
  edits: Edit[]
  deviation?: Deviation
}

/** That a change is small says so little that it must be nearly alone. */
const MAX_SLIGHT = 3

/** The likeliest mistake comes first. `missed` is how many flags there already are, for old forms. */
export function odditiesAmong(places: readonly DiffPlace[], book: RuleBook, missed: number): Oddity[] {
  const suspects = suspectsAmong(places, book)
  const bySort = groupBy(suspects, ({ sort }) => sort)
  let odd: Suspect[] = []
  const isRare = (sort: Sort): boolean => {
    const countWith = (peers: Suspect[] = []): number => joined([...new Set(odd.concat(peers))]).length
    // Without a common change, only a leap has anything to stand out from.
    if (sort === 'large' || (book.size === 0 && sort !== 'leap')) return false
    if (sort === 'leap' || sort === 'near miss') return countWith(bySort.get(sort)) <= MAX_ODD
    if (sort === 'slight') return countWith(suspects) <= Math.min(MAX_SLIGHT, MAX_ODD - missed)
    return countWith(sort === 'number' ? suspects.filter(hasNumberEdit) : bySort.get(sort)) <= MAX_ODD - missed
  }
  for (const sort of SORTS) {
    const own = bySort.get(sort)
    if (own && isRare(sort)) odd = odd.concat(own)
  }
  return joined(odd).map((own) => ({
    places: own.map(({ place }) => place),
    edits: own.flatMap(({ edits }) => edits),
    deviation: own[0]?.deviation,
  }))
}

/** The same edit in several snapshots is one oddity, and so are the places of one snapshot. */
function joined(suspects: Suspect[]): Suspect[][] {
  const keyFor = ({ edits, deviation }: Suspect): string => `${deviation?.reason === 'lacks'}${edits.map(keyOf).join()}`
  const alike = groupBy(suspects, keyFor).values()
  const onlySnapshotOf = (own: Suspect[]): Diff | undefined => {
    const [first, ...others] = new Set(own.map(({ place }) => place.diff))
    return others.length === 0 ? first : undefined
  }
  return Array.from(groupBy(alike, (own) => onlySnapshotOf(own) ?? own).values(), (own) => own.flat())
}
