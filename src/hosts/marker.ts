/** What a comment's boxes that accept stand for. */
export interface Offer {
  /** Of the files and bytes that it would commit. */
  digest: string
  /** Of the snapshots behind each change's box. Absent where one box accepts all. */
  changes?: string
  /** The `artifacts` input, when the comment shows a merge of stored reports. */
  patterns: readonly string[]
}

/** The hidden first line of a comment. Later releases must go on reading it, so fields are only ever added. */
export interface Marker {
  /** Which report the comment holds. */
  key: string
  commit: string
  run: number
  /** The bot that wrote it, which tells the comment from another bot's copy of it. */
  by: string
  /** Whether a push's run wrote it, which tested the branch rather than its merge with the base. */
  push: boolean
  offer?: Offer
  /** The name of the commit status that waits for approval. */
  approval?: string
}

export function formatMarker({ key, commit, run, by, push, offer, approval }: Marker): string {
  const fields = [
    `v=1 key=${key} commit=${commit} run=${run} by=${by}`,
    push && 'event=push',
    offer && `plan=${offer.digest}`,
    offer?.patterns.length && `artifacts=${Buffer.from(offer.patterns.join('\n')).toString('base64url')}`,
    offer?.changes && `changes=${offer.changes}`,
    approval && `approval=${Buffer.from(approval).toString('base64url')}`,
  ]
  return `<!-- goldgate ${fields.filter(Boolean).join(' ')} -->`
}

export function parseMarker(body: string): Marker | undefined {
  const text = /^<!-- goldgate ([^\n>]{1,20000}) -->/.exec(body)?.[1]
  const fields = new Map(text?.split(' ').map((field) => field.split('=', 2) as [string, string]))
  const [key, digest] = [fields.get('key'), fields.get('plan')]
  if (!key) return undefined
  const decoded = (name: string): string => Buffer.from(fields.get(name) ?? '', 'base64url').toString()
  const patterns = decoded('artifacts').split('\n').filter(Boolean)
  return {
    key,
    commit: fields.get('commit') ?? '',
    run: Number(fields.get('run')) || 0,
    by: fields.get('by') ?? '',
    push: fields.get('event') === 'push',
    offer: digest ? { digest, changes: fields.get('changes'), patterns } : undefined,
    approval: decoded('approval') || undefined,
  }
}
