import { posix } from 'node:path'
import { foldersUpFrom } from '../checkout/paths.js'
import type { Match } from './matches.js'

/**
 * The paths of one coverage file mostly start at one folder. A base is a match's `from` and `to`, and the more paths
 * it explains, the likelier it is that folder. If `src/price.js` is only in `cart/`, then `src/index.js` is cart's too.
 */
export class Bases {
  /** For each base, the paths that it leads to a file. */
  private readonly explained = new Map<string, Set<string>>()
  /** For each `from`, the most paths that a base with a whole match explains. */
  private readonly bestFrom = new Map<string, number>()
  /** How many paths the best base explains. */
  private readonly most: number = 0
  private readonly matchedPaths: number

  constructor(all: [path: string, matches: Match[]][]) {
    const usable = all.flatMap(([path, matches]) =>
      matches.filter(({ kind }) => kind !== 'copy').map((match) => ({ path, match })),
    )
    for (const { path, match } of usable) this.explained.set(keyOf(match), this.pathsOf(match).add(path))
    for (const { match } of usable) {
      const { size } = this.pathsOf(match)
      this.most = Math.max(this.most, size)
      if (match.kind !== 'partial') this.bestFrom.set(match.from, Math.max(size, this.bestFrom.get(match.from) ?? 0))
    }
    this.matchedPaths = new Set(usable.map(({ path }) => path)).size
  }

  /** Whether the other paths bear this match out, or at least do not speak against it. */
  supports(match: Match): boolean {
    const { size } = this.pathsOf(match)
    if (this.isBelowKnownFolder(match)) return false
    if (match.kind === 'partial') return size > 1 && size === this.most
    if (size > 1) return true
    // /opt/zlib/util.c shares only its name with the util.c at our root.
    const isByNameAlone = match.from !== '' && match.shared === 1
    return isByNameAlone ? this.matchedPaths === 1 : this.most === 1
  }

  /** If /ci is the checkout, then /ci/generated/a.py is not the a.py at its root. */
  isBelowKnownFolder(match: Match): boolean {
    if (match.from === '' || match.from === '/') return false
    const { size } = this.pathsOf(match)
    const above = [...foldersUpFrom(posix.dirname(match.from))].filter((folder) => folder !== match.from)
    return above.some((folder) => (this.bestFrom.get(folder) ?? 0) >= size)
  }

  /** Without the matches whose base explains only a part of what the best one does. */
  strongest(matches: Match[]): Match[] {
    const explained = matches.map((match) => this.pathsOf(match))
    const best = explained.reduce((a, b) => (b.size > a.size ? b : a), new Set())
    return matches.filter((match) => {
      const own = this.pathsOf(match)
      return own.size === best.size || [...own].some((path) => !best.has(path))
    })
  }

  private pathsOf(match: Match): Set<string> {
    return this.explained.get(keyOf(match)) ?? new Set()
  }
}

const keyOf = ({ from, to }: Match): string => `${from}\n${to}`
