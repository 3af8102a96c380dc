import * as z from 'zod/mini'
import { once } from '../../model/once.js'
import { FAILURE_KINDS, MAX_SHARDS, OUTCOMES, type Report } from '../../model/types.js'

const FORMAT_VERSION = 1

/** results.json. Parsing drops the fields that a later release adds. */
export function reportSchema(): z.ZodMiniType<Report> {
  const text = z.optional(z.string())
  const mark = z.optional(z.literal(true))
  const amount = z.int().check(z.minimum(0))
  const measure = z.number().check(z.minimum(0))
  const line = z.optional(z.int().check(z.minimum(1)))

  const ranges = z.string().check(z.regex(/^[\d,-]*$/))
  const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/))

  const accept = z.optional(z.object({ before: z.optional(hash), after: hash, removes: mark }))
  const image = z.optional(
    z.object({ type: z.enum(['png', 'jpeg', 'svg+xml']), before: z.optional(hash), after: hash }),
  )
  const diffKind = z.optional(z.enum(['binary', 'unread', 'obsolete']))
  const diff = z.object({
    path: text,
    entry: text,
    spans: z.optional(z.array(z.tuple([amount, amount, amount, amount]))),
    patch: z.string(),
    kind: diffKind,
    line,
    note: text,
    shortened: mark,
    outcome: z.optional(z.enum(OUTCOMES)),
    reason: text,
    sharing: text,
    accept,
    withheld: text,
    apart: mark,
    inline: mark,
    twin: text,
    image,
  })

  const status = z.enum(['passed', 'failed', 'skipped', 'todo'])
  const shardNumber = z.int().check(z.minimum(1), z.maximum(MAX_SHARDS))
  const shard = z.optional(z.object({ index: shardNumber, count: shardNumber, plan: text, of: text }))

  const kind = z.enum(FAILURE_KINDS)
  const use = z.object({
    name: z.string(),
    suite: text,
    leg: text,
    outcome: z.enum(['matched', 'differs', 'broke', 'not-run']),
    before: z.optional(hash),
    after: z.optional(hash),
    removes: mark,
    link: text,
    lf: accept,
    unfit: text,
    optional: mark,
    behind: mark,
    filter: text,
    known: mark,
  })

  const changeStatus = z.enum(['added', 'changed', 'renamed', 'removed'])
  const changedFile = z.object({
    path: z.string(),
    status: changeStatus,
    from: text,
    entries: z.optional(z.array(z.object({ name: z.string(), status: changeStatus, from: text, hunks: amount }))),
    patch: z.string(),
    kind: diffKind,
    line,
    note: text,
    shortened: mark,
    image,
  })

  const lineNumber = z.int().check(z.minimum(1))
  const leftover = z.object({
    was: z.string(),
    now: z.string(),
    edit: z.tuple([z.string(), z.string()]),
    changed: amount,
    total: amount,
    places: z.array(z.object({ file: z.string(), line: lineNumber, text: z.string(), name: text })),
  })
  const source = z.object({ file: z.string(), line: lineNumber, words: z.array(z.string()) })
  const clues = z.optional(
    z.object({ leftovers: z.optional(z.array(leftover)), sources: z.optional(z.array(source)), partial: mark }),
  )

  const test = z.object({
    name: z.string(),
    suite: text,
    status,
    kind: z.optional(kind),
    file: text,
    line,
    origin: z.optional(z.object({ file: z.string(), line })),
    durationMs: z.optional(z.number()),
    message: text,
    output: text,
    diffs: z.optional(z.array(diff)),
    todoPassed: mark,
    flaky: mark,
    mended: mark,
    bench: z.optional(
      z.object({
        ns: measure,
        deviationNs: measure,
        mbPerSecond: z.optional(measure),
        baselineNs: z.optional(measure),
        nameSuffix: z.optional(z.string()),
      }),
    ),
    change: z.optional(z.enum(['new-failure', 'still-failing', 'fixed', 'added'])),
    failsDifferently: mark,
    was: z.optional(status),
    slower: mark,
    legs: z.optional(z.array(z.string())),
    kinds: z.optional(z.array(kind)),
    parents: z.optional(z.array(z.string())),
    command: text,
    reproduce: text,
    past: text,
    acceptCommand: text,
  })

  return z.object({
    version: z.literal(FORMAT_VERSION),
    revision: z.optional(amount),
    name: z.string(),
    conclusion: z.enum(['success', 'failure']),
    complete: z.optional(z.boolean()),
    counts: z.object({ total: amount, passed: amount, failed: amount, skipped: amount, todo: amount, flaky: amount }),
    problems: z.array(
      z.object({
        code: z.optional(
          z.enum([
            'wrote-snapshots',
            'unknown-format',
            'outside-tests',
            'unexplained',
            'stopped-early',
            'coverage-file',
          ]),
        ),
        message: z.string(),
        file: text,
        line,
        testsRan: mark,
      }),
    ),
    notes: z.optional(z.array(z.string())),
    baseline: z.optional(
      z.object({ source: z.string(), removed: z.array(z.object({ name: z.string(), suite: text })) }),
    ),
    part: z.optional(
      z.object({
        run: text,
        attempt: z.optional(amount),
        job: text,
        event: text,
        branch: text,
        commit: text,
        leg: text,
        variables: text,
        shard,
      }),
    ),
    legs: z.optional(z.array(z.object({ label: z.string(), name: text, job: text, matrix: text, variables: text }))),
    exitCode: z.optional(z.int()),
    stoppedEarly: z.optional(z.array(z.string())),
    selection: z.optional(z.object({ keys: z.array(z.string()), announced: z.optional(z.enum(['tests', 'files'])) })),
    reviewOnly: mark,
    coverage: z.optional(
      z.object({
        files: z.array(
          z.object({
            path: z.string(),
            hit: ranges,
            missed: ranges,
            changed: z.optional(ranges),
            continued: z.optional(z.array(z.object({ line: z.int(), changed: ranges }))),
            continuedHit: z.optional(ranges),
          }),
        ),
        unmentioned: z.optional(z.array(z.object({ path: z.string(), changed: ranges, isExpected: mark }))),
        compared: mark,
        doubts: z.optional(z.array(z.string())),
        minimum: z.optional(measure),
        baselinePercent: z.optional(measure),
      }),
    ),
    history: z.optional(
      z.object({
        branch: text,
        commits: z.array(z.string()),
        tests: z.array(z.object({ name: z.string(), suite: text, outcomes: z.string() })),
      }),
    ),
    unowned: z.optional(z.array(test)),
    tests: z.array(test),
    snapshots: z.optional(z.array(z.object({ path: z.string(), uses: z.array(use), note: text }))),
    changes: z.optional(z.object({ since: text, saved: mark, files: z.array(changedFile), clues })),
    clues,
  })
}

// Building it takes longer than checking a small report.
const builtSchema = once(reportSchema)

/** The report, or what is wrong with it as the end of a sentence about its file. */
export function parseReport(value: unknown): Report | string {
  const version = (value as Partial<Report> | undefined)?.version
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    return `is a report of version ${version}, and this goldgate reads version ${FORMAT_VERSION}. Update goldgate`
  }
  const parsed = builtSchema().safeParse(value)
  if (parsed.success) return parsed.data
  return `is not a valid results.json: ${parsed.error.issues[0]?.path.join('.') || 'the document'} is missing or has a wrong value`
}
