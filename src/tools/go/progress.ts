import type { Log } from '../../process/log.js'
import { at, parseJson, textOf } from '../../text/json.js'

/** Takes the lines of `go test -json`. A test with subtests does not count, since they do. */
export function goProgress(log: Log): (line: string) => void {
  const parents = new Set<string>()
  return (line) => {
    const event = parseJson(line)
    const [action, test, path = ''] = ['Action', 'Test', 'Package'].map((key) => textOf(at(event, key)))
    if (!test) return
    const name = `${path.split('/').at(-1)}.${test}`
    if (action === 'run' && test.includes('/')) {
      const parent = name.slice(0, name.lastIndexOf('/'))
      parents.add(parent)
      log.progress?.({ kind: 'left', name: parent })
    }
    if (parents.has(name)) return
    if (action === 'run' || action === 'cont') log.progress?.({ kind: 'began', name })
    else if (action === 'pause') log.progress?.({ kind: 'left', name })
    else if (action === 'pass' || action === 'fail' || action === 'skip')
      log.progress?.({ kind: 'ended', name, hasFailed: action === 'fail' })
  }
}
