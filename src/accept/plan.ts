import { hashOf } from '../model/blobs.js'
import { fullName } from '../model/id.js'
import { NOT_UPDATED, withOutcomes } from '../model/outcomes.js'
import { groupBy } from '../model/results.js'
import {
  idOf,
  isOffer,
  mapDiffs,
  type Snapshot,
  snapshotFilesOf,
  snapshotsOf,
  withSharing,
} from '../model/snapshots.js'
import type { Acceptance, Diff, FailureKind, Results, SnapshotFile, TestResult, Use } from '../model/types.js'
import { some } from '../text/words.js'
import { isCertainSnapshot } from '../tools/snapshot-files.js'

// The one place that decides what accepting writes. It is pure, and is given merged results.

/** One file to write. */
export interface FileWrite extends Acceptance {
  path: string
  /** Those that it takes, once for each test that has them. A binary file with a readable twin has none of its own. */
  snapshots: Snapshot[]
  /** Those that `after` has too, and that are to stay as they are. */
  left: Snapshot[]
  /** Those that an earlier accepting has written here. */
  written?: Snapshot[]
  /** The file that must be written together with it. */
  twin?: string
  /** For a binary file, that twin. It gets the same snapshots. */
  follows?: FileWrite
  /** Whether the bytes come from a checkout in which git gives this file CRLF. */
  crlf?: boolean
  /** It fits the pull request's head only once the base branch is merged. */
  behind?: boolean
  /** What git passes the file through before it stores it. */
  filter?: string
  /** Whether its name or a tool's configuration says that it is a snapshot. An update may write any file. */
  isKnown?: boolean
}

interface FileDecision {
  write?: FileWrite
  /** Why there is none. */
  withheld?: string
  /** Who else uses the snapshot, and what they made of it. */
  note?: string
}

export interface AcceptPlan {
  writes: FileWrite[]
  /** Files that tests which have not confirmed them also depend on, each as a sentence without its stop. */
  cautions: string[]
  /** The tests whose output accepting does not take, by the reason. */
  leftOut: Map<string, TestResult[]>
  /** By each path under which a test knows the snapshot. */
  decisions: Map<string, FileDecision>
}

const NO_FILE = 'not a snapshot file'

const NOTHING_TO_WRITE: Record<FailureKind, string> = {
  'exit-code': 'wrong exit code',
  timeout: 'timed out',
  crash: 'crashed',
  interrupted: 'interrupted',
  snapshot: 'no snapshot to write',
  assertion: 'no snapshot to write',
}

export function planAcceptance(results: Pick<Results, 'tests' | 'unowned' | 'snapshots'>): AcceptPlan {
  const tests = results.tests
    .filter(({ status, diffs }) => status === 'failed' || (status === 'todo' && diffs?.length))
    .concat(results.unowned ?? [])
  const offers = snapshotsOf(tests).filter(({ test, diff }) => test.status === 'failed' && isOffer(diff))
  const shownByPath = groupBy(offers, ({ diff }) => diff.path)
  const decisions = new Map<string, FileDecision>()
  for (const file of snapshotFilesOf({ tests, snapshots: results.snapshots })) {
    const paths = new Set(file.uses.flatMap(({ outcome, link }) => (outcome === 'differs' ? (link ?? file.path) : [])))
    const shown = [...paths].flatMap((path) => shownByPath.get(path) ?? [])
    // Nothing is written that the report does not show.
    if (shown.length === 0) continue
    const decision = decide(file, shown)
    for (const path of paths) decisions.set(path, decision)
  }
  keepTwinsTogether(decisions, offers)
  const accepted = [...new Set(decisions.values())].filter(({ write }) => write)
  const reasonOf = (test: TestResult): string | undefined => {
    const { status, diffs = [], acceptCommand, mended, kind = 'assertion' } = test
    if (status === 'todo') return 'todo'
    if (acceptCommand) return 'needs its own command'
    const apart = diffs.find((diff) => diff.apart)
    const refused = diffs.filter(isOffer).find(({ path }) => !decisions.get(path)?.write)
    if (apart || refused) return (apart ?? refused)?.withheld ?? decisions.get(refused?.path ?? '')?.withheld ?? NO_FILE
    if (mended && accepted.length > 0) return undefined
    if (diffs.length === 0) return NOTHING_TO_WRITE[kind]
    const other = diffs.find((diff) => !isOffer(diff))
    return other && (other.withheld ?? other.reason ?? NO_FILE)
  }
  const leftOut = groupBy(tests, reasonOf)
  leftOut.delete(undefined)
  return {
    writes: accepted.map(({ write }) => write as FileWrite),
    cautions: cautionsOf(accepted),
    leftOut: leftOut as Map<string, TestResult[]>,
    decisions,
  }
}

/** A readable twin that reached the branch alone would misstate its binary snapshot. */
function keepTwinsTogether(decisions: Map<string, FileDecision>, offers: Snapshot[]): void {
  for (const { path = '', twin = '' } of offers.map(({ diff }) => diff)) {
    const pair = [path, twin].flatMap((own) => decisions.get(own)?.write ?? [])
    if (!twin || pair.length < 2) continue
    const [binary, readable] = pair as [FileWrite, FileWrite]
    binary.follows = readable
    const filter = pair.find((write) => write.filter)?.filter
    const behind = pair.some((write) => write.behind)
    for (const write of pair) {
      write.twin = pair.find((other) => other !== write)?.path
      write.behind = behind
      write.filter ??= filter && 'with its twin'
    }
  }
}

function decide({ path, uses }: SnapshotFile, shown: Snapshot[]): FileDecision {
  const having = (outcome: Use['outcome']): Use[] => uses.filter((use) => use.outcome === outcome)
  const [differing, matched] = [having('differs'), having('matched')]
  const names = namer(uses)
  const compared = [...differing, ...matched]
  const oneTest = new Set(compared.map(fullName)).size === 1
  const disagreement = oneTest
    ? 'matrix legs disagree'
    : new Set(compared.map(({ name }) => name)).size === 1
      ? 'environments disagree'
      : 'tests that share it disagree'
  // Of one test's legs, its badge and its diffs' notes already say which.
  const disagree = (note: string): FileDecision => ({ withheld: disagreement, note: oneTest ? undefined : note })
  if (matched.length > 0) return disagree(`matched by ${names(matched)}, but not by ${names(differing)}`)

  const unfit = differing.find((use) => use.unfit || !use.after)
  if (unfit) return { withheld: unfit.unfit ?? 'its content was not stored' }
  const outputs = new Set(differing.map((use) => `${(use.lf ?? use).before} ${(use.lf ?? use).after} ${use.removes}`))
  if (outputs.size > 1) return disagree(`matched by none, and ${names(differing)} disagree with each other`)

  const ran = new Set(uses.filter(({ outcome }) => outcome !== 'not-run').map(fullName))
  const idle = having('not-run').filter((use) => !ran.has(fullName(use)))
  const broke = having('broke')
  const doubts = [
    idle.length > 0 && `${names(idle)}, which did not run`,
    broke.length > 0 && `${names(broke)}, which failed without output`,
  ].filter(Boolean)
  const note = doubts.length > 0 ? `also used by ${doubts.join(', and by ')}` : undefined
  // The default environment is the reference, and the others are checked against what it writes.
  if (differing.every(({ optional }) => optional) && [...idle, ...broke].some(({ optional }) => !optional))
    return { withheld: 'its default environment has not confirmed it', note }

  const { before, after, removes, lf } = differing.find((use) => !use.lf) ?? (differing[0] as Use)
  return {
    write: {
      path,
      snapshots: shown.filter(({ diff }) => !diff.twin),
      left: [],
      before,
      after: after as string,
      removes,
      crlf: lf !== undefined,
      behind: differing.some((use) => use.behind),
      filter: differing.find((use) => use.filter)?.filter,
      isKnown: isCertainSnapshot(path) || differing.every((use) => use.known),
    },
    note,
  }
}

/** The plan for only these of its files, or some of their snapshots. It says nothing of the others. */
export function narrowedTo(plan: AcceptPlan, writes: FileWrite[]): AcceptPlan {
  const wanted = new Set(writes.map(({ path }) => path))
  const decisions = new Map([...plan.decisions].filter(([, { write }]) => !write || wanted.has(write.path)))
  return { ...plan, writes, decisions, cautions: cautionsOf([...new Set(decisions.values())]) }
}

/** How many snapshots these files take. An edit that only goes with others, such as an import, is none. */
export function snapshotCount(writes: readonly FileWrite[]): number {
  const diffs = writes.flatMap(({ snapshots }) => snapshots.map(({ diff }) => diff))
  return new Set(diffs.filter(({ spans }) => spans?.length !== 0).map(idOf)).size
}

export const editsSource = ({ snapshots }: FileWrite): boolean => snapshots.some(({ diff }) => diff.inline)

const cautionsOf = (decisions: FileDecision[]): string[] =>
  decisions.flatMap(({ write, note }) => (write && note ? `${write.path} is ${note}` : []))

/** The files that a patch, or a commit made without a checkout, can carry to the pull request's head. */
export function portable({ writes }: AcceptPlan): FileWrite[] {
  return writes.filter(({ behind, filter }) => !behind && !filter)
}

/** Stands for the portable files, byte for byte. Comments store it, so a plan's digest must never change. */
export function digestOf(plan: AcceptPlan): string {
  const rows = portable(plan).map(({ path, before = '', after, removes = false, crlf = false, snapshots }) => {
    // Which lines are which test's decides what accepting some tests writes.
    const owned = snapshots.flatMap(({ test, diff }) => (diff.spans ? JSON.stringify([test.name, diff.spans]) : []))
    return JSON.stringify([path, before, after, removes, crlf, ...owned.sort()])
  })
  return hashOf(Buffer.from(rows.sort().join('\n')))
}

/** Names uses by what tells them apart. */
function namer(all: Use[]): (uses: Use[]) => string {
  const oneFile = all.every(({ name }) => name === all[0]?.name)
  const oneTest = oneFile && all.every(({ suite }) => suite === all[0]?.suite)
  const label = ({ name, suite, leg }: Use): string =>
    (oneTest && leg) || (oneFile ? (suite ?? name) : [name, suite].filter(Boolean).join(' '))
  return (uses) => some([...new Set(uses.map(label))], 8)
}

/** The results with the plan's decisions on their diffs, where readers of results.json look for them. */
export function withDecisions(found: Results): Results {
  const results = withOutcomes(found, () => NOT_UPDATED)
  if (!results.snapshots) return results
  const { decisions } = planAcceptance(results)
  const marked = (diff: Diff): Diff => {
    const decision = isOffer(diff) ? decisions.get(diff.path) : undefined
    if (!decision) return diff.accept ? { ...diff, accept: undefined } : diff
    const { write, withheld, note } = decision
    const accept = write && { before: write.before, after: write.after, removes: write.removes }
    return { ...(note ? withSharing(diff, note) : diff), accept, withheld: withheld && (diff.withheld ?? withheld) }
  }
  return {
    ...mapDiffs(results, marked),
    snapshots: results.snapshots.map(({ path, uses }) => {
      const known = uses.find(({ outcome }) => outcome === 'differs')
      return { path, uses, note: known && decisions.get(known.link ?? path)?.note }
    }),
  }
}
