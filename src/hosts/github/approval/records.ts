import { splitDigests } from '../../../render/markdown/approval.js'
import { digestOfValue } from '../../../review/approval.js'
import { ApiError } from '../../requests.js'
import type { Api } from '../api.js'
import { threadOf } from '../thread.js'
import { mayWrite } from '../trusted.js'
import { type CommitStatus, setStatus, statusesOn } from './statuses.js'

// An approval is recorded in the hidden first line of goldgate's reply. Replies are only ever added, so of two at once
// neither is lost. Later releases must go on reading the line.

// <!-- goldgate approved v=1 by=octocat commit=3f2a9c1… content=DIGESTS -->
const RECORD = /^<!-- goldgate approved v=1 by=(\S+) commit=([0-9a-f]{40,64}) content=(\w+) -->/

export interface Approval {
  pull: number
  person: string
  /** The commit whose comment the person has read, and the name of its status. */
  commit: string
  status: string
  digests: readonly string[]
}

const sealOfRecord = (pull: number, line: string): string => digestOfValue([pull, line])

/** Returns the line with which the reply must start. */
export async function sealedRecord(api: Api, { pull, person, commit, status, digests }: Approval): Promise<string> {
  const line = `<!-- goldgate approved v=1 by=${person} commit=${commit} content=${[...new Set(digests)].join('')} -->`
  const seal = { kind: 'approved', digest: sealOfRecord(pull, line) } as const
  await setStatus(api, commit, pull, {
    context: status,
    state: 'pending',
    description: `${person} has approved changes`,
    seal,
  })
  return line
}

/** The first person to have approved each digest on this pull request. */
export async function approvalsOn(api: Api, pull: number): Promise<Map<string, string>> {
  const approved = new Map<string, string>()
  const byCommit = new Map<string, CommitStatus[]>()
  for await (const comment of threadOf(api, pull).comments()) {
    const [line, person = '', commit = '', content] = RECORD.exec(comment.body) ?? []
    // The seal is the proof. This only keeps a stranger's comments from using up the requests.
    if (!line || !(comment.isBot || (await mayWrite(api, comment.author)))) continue
    const statuses = byCommit.get(commit) ?? (await statusesOn(api, commit).catch(ifGone))
    byCommit.set(commit, statuses)
    const digest = sealOfRecord(pull, line)
    if (!statuses.some(({ seal }) => seal?.kind === 'approved' && seal.digest === digest)) continue
    for (const own of splitDigests(content)) if (!approved.has(own)) approved.set(own, person)
  }
  return approved
}

function ifGone(error: unknown): CommitStatus[] {
  if (error instanceof ApiError && (error.status === 404 || error.status === 422)) return []
  throw error
}
