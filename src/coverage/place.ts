import { dirname } from 'node:path'
import { foldersUpFrom, isInside, repositoryPath } from '../checkout/paths.js'
import { groupBy } from '../model/results.js'
import { Bases } from './bases.js'
import { isPlausible, isRooted, type Match, matchesOf, type Origins } from './matches.js'
import { lastLineOf, type Records, type SourceRecord } from './records.js'
import type { SourceTree } from './tree.js'

/** Whose a record is. Without a `file`, it is perhaps one of the `candidates`, and credits none of them. */
export interface Placement {
  record: SourceRecord
  file?: string
  candidates: string[]
}

interface PlacingContext {
  tree: SourceTree
  origins: Origins
  bases: Bases
  title?: string
  /** The paths that several records have, where those may be namesakes. */
  contested: Set<string>
}

// orders/target/site/jacoco.xml is the report of orders/.
const OUTPUT_FOLDER = /^(?:target|build|out|bin|coverage|reports?|TestResults)$/

/** Matches the records of the coverage file at `file` to the checkout's files. */
export function placeRecords(records: Records, file: string, cwd: string, tree: SourceTree): Placement[] {
  const origins = { sources: records.sources, folders: likelyFolders(tree.root, dirname(file), cwd) }
  const placements = [...groupBy(records.files, ({ group }) => group).values()].flatMap((own) => {
    const matched = own.map((record) => ({ record, matches: matchesOf(record, origins, tree) }))
    const { group } = own[0] as SourceRecord
    const isInGroup = (match: Match): boolean => group !== undefined && moduleFit(match, group, tree) > 0
    const isGroupFound = matched.some(({ matches }) => matches.some(isInGroup))
    const evidence: PlacingContext = {
      tree,
      origins,
      title: records.title,
      bases: new Bases(matched.map(({ record, matches }) => [record.path, matches])),
      contested: contestedAmong(matched),
    }
    return matched.map(({ record, matches }) =>
      placement(record, isGroupFound ? matches.filter(isInGroup) : matches, evidence),
    )
  })
  return byElimination(placements)
}

function placement(record: SourceRecord, matches: Match[], evidence: PlacingContext): Placement {
  const { bases, tree } = evidence
  const believed = matches.filter((match) => isBelieved(match, record, evidence))
  if (believed.length === 0) {
    // An unknown folder of another machine may be any folder of ours.
    const isPossible = (match: Match): boolean =>
      isPlausible(match) || (isRooted(match.from) && !bases.isBelowKnownFolder(match))
    return { record, candidates: filesOf(matches.filter(isPossible)) }
  }

  const lastLine = lastLineOf(record)
  const isLongEnough = ({ file }: Match): boolean => tree.lengthOf(file) >= lastLine
  const chosen = likeliest(believed, record, isLongEnough, evidence)
  const candidates = filesOf(chosen)
  // The choice cannot stand if the file lacks lines that the record counts, and a namesake has them.
  const rivals = matches.filter((match) => isPlausible(match) && !candidates.includes(match.file))
  const isContradicted = rivals.length > 0 && !chosen.some(isLongEnough) && rivals.some(isLongEnough)
  if (isContradicted) return { record, candidates: filesOf([...chosen, ...rivals.filter(isLongEnough)]) }
  return { record, file: candidates.length === 1 ? candidates[0] : undefined, candidates }
}

function isBelieved(match: Match, record: SourceRecord, { bases, contested }: PlacingContext): boolean {
  if (match.kind === 'exact') return true
  if (match.kind === 'copy') return false
  const mayStartAnywhere = record.isByPackage || contested.has(record.path)
  return (mayStartAnywhere && match.kind === 'whole') || bases.supports(match)
}

/** Narrows the matches by each kind of evidence in turn, the strongest first. */
function likeliest(
  matches: Match[],
  { path, group }: SourceRecord,
  isLongEnough: (match: Match) => boolean,
  evidence: PlacingContext,
): Match[] {
  const isContested = evidence.contested.has(path)
  const inModule = group ? best(matches, (match) => moduleFit(match, group, evidence.tree)) : matches
  const onBase = isContested ? inModule : evidence.bases.strongest(inModule)
  const longEnough = best(onBase, (match) => Number(isLongEnough(match)))
  // Where a report lies says nothing of which of its own sources or groups is meant.
  const hasOneOrigin = !isContested && group === undefined && new Set(evidence.origins.sources).size <= 1
  return hasOneOrigin ? nearest(longEnough, evidence) : longEnough
}

/** Those in the module that the report is named after, or else in the one where it lies. */
function nearest(matches: Match[], { origins: { folders }, title, tree }: PlacingContext): Match[] {
  const named = title ? best(matches, (match) => moduleFit(match, title, tree)) : matches
  const atLikelyFolder = best(named, ({ to }) => (folders.includes(to) ? folders.length - folders.indexOf(to) : 0))
  const homes = homesAmong(folders)
  return best(atLikelyFolder, ({ file }) => homes.find((home) => file.startsWith(`${home}/`))?.length ?? 0)
}

/** Of the likely folders, those that a coverage file may speak for. A folder of sibling modules is none. */
function homesAmong(folders: string[]): string[] {
  return folders.filter((folder, index) => {
    const previous = folders[index - 1]
    const isParent = previous?.startsWith(`${folder}/`)
    return !isParent || OUTPUT_FOLDER.test(previous?.slice(folder.length + 1) ?? '')
  })
}

/** How well a module's name fits a file: 2 as its build names it, 1 as a folder above it. */
function moduleFit({ to }: Match, name: string, tree: SourceTree): number {
  return tree.mavenNamesOf(to).includes(name) ? 2 : Number(to.split('/').includes(name))
}

/** A path comes twice when reports of two packages are joined, but also when those of two shards are. */
function contestedAmong(matched: { record: SourceRecord; matches: Match[] }[]): Set<string> {
  const repeated = [...groupBy(matched, ({ record }) => record.path)].filter(([, own]) => own.length > 1)
  const repeatsFiles = repeated.some(([, [first]]) => filesOf(first?.matches ?? []).length === 1)
  return new Set(repeatsFiles ? [] : repeated.map(([path]) => path))
}

/** Of namesakes, the file that one record has is not another's. */
function byElimination(placements: Placement[]): Placement[] {
  const byPath = groupBy(placements, ({ record }) => record.path)
  return placements.map((own) => {
    if (own.file || own.candidates.length < 2) return own
    const others = (byPath.get(own.record.path) ?? []).filter((other) => other !== own)
    const free = own.candidates.filter((file) => !others.some((other) => other.file === file))
    const isOnlyOneLeft = free.length === 1 && others.every(({ file }) => file)
    return isOnlyOneLeft ? { ...own, file: free[0] } : own
  })
}

function likelyFolders(root: string, own: string, cwd: string): string[] {
  const above = [...foldersUpFrom(own)].filter((folder) => folder !== root && isInside(root, folder))
  return [...new Set([...above, cwd, root])].map((folder) => (folder === root ? '' : repositoryPath(root, folder)))
}

/** Those with the highest score. One file alone is not scored, since that may take reading it. */
function best(matches: Match[], scoreOf: (match: Match) => number): Match[] {
  if (filesOf(matches).length < 2) return matches
  const scores = matches.map(scoreOf)
  const highest = scores.reduce((a, b) => Math.max(a, b))
  return matches.filter((_, index) => scores[index] === highest)
}

const filesOf = (matches: Match[]): string[] => [...new Set(matches.map(({ file }) => file))]
