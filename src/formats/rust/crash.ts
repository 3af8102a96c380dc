import { framesIn } from '../../checkout/frames.js'
import type { Place } from '../../model/types.js'
import { clipAtWord } from '../../text/clip.js'

interface Crash {
  message: string
  /** The report, without the standard library's frames. */
  report: string
  places: Place[]
}

const HEADLINES = [
  /==\d{1,9}==(?:ERROR|WARNING): (\w{1,30}Sanitizer: .*)/,
  /^WARNING: (ThreadSanitizer: .*)/m,
  /^\S{1,500}:\d+:\d+: (runtime error: .*)/m,
  /(?:^|\.\.\. )error: ((?:Undefined Behavior|unsupported operation|memory leaked|deadlock|abnormal termination)\b.*)/m,
]
const STD_FRAME = /^ +#\d+ .* (?:\/rustc\/|\(BuildId: )/

/** The first sanitizer or Miri report in the text. */
export function crashIn(text: string): Crash | undefined {
  for (const headline of HEADLINES) {
    const found = headline.exec(text)
    if (!found) continue
    const end = text.indexOf('\nShadow bytes around', found.index)
    const lines = text.slice(found.index, end < 0 ? undefined : end).split('\n')
    const report = lines.filter((line) => !STD_FRAME.test(line.slice(0, 2000))).join('\n')
    // Addresses and process ids differ from run to run.
    const message = clipAtWord(found[1] as string, 500).replace(/ on (?:unknown )?address .*| \(pid=\d+\)/, '')
    return { message, report, places: [...framesIn(report)] }
  }
  return undefined
}
