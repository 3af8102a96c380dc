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
}

export function formatMarker({ key, commit, run, by, push }: Marker): string {
  return `<!-- goldgate v=1 key=${key} commit=${commit} run=${run} by=${by}${push ? ' event=push' : ''} -->`
}

export function parseMarker(body: string): Marker | undefined {
  const text = /^<!-- goldgate ([^\n>]{1,500}) -->/.exec(body)?.[1]
  const fields = new Map(text?.split(' ').map((field) => field.split('=', 2) as [string, string]))
  const key = fields.get('key')
  if (!key) return undefined
  return {
    key,
    commit: fields.get('commit') ?? '',
    run: Number(fields.get('run')) || 0,
    by: fields.get('by') ?? '',
    push: fields.get('event') === 'push',
  }
}
