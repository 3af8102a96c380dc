import type { Finding } from '../../model/findings.js'
import { inMilliseconds } from '../../model/results.js'
import type { Status } from '../../model/types.js'
import { detached } from '../../text/clip.js'
import { explainFailure } from '../failure-text/explain.js'

/** A test whose full name may repeat its class. */
export function dotnetTest(fullName: string, className: string | undefined, status: Status, seconds: number): Finding {
  const name = className && fullName.startsWith(`${className}.`) ? fullName.slice(className.length + 1) : fullName
  return {
    name: detached(name || '(unnamed test)'),
    suite: className && detached(className),
    status,
    durationMs: seconds >= 0 ? inMilliseconds(seconds) : undefined,
  }
}

/** Without debug symbols a trace names no file, and the class has to. */
export function explainDotnet(test: Finding, message: string, ...texts: string[]): void {
  explainFailure(test, message, texts.filter(Boolean).join('\n\n'))
  const type =
    test.suite
      ?.split('.')
      .at(-1)
      ?.replace(/[+(`<].*/, '') ?? ''
  test.clue = {
    sources: ['cs', 'fs', 'vb'].map((extension) => `${type}.${extension}`),
    symbols: [type, /^\w*/.exec(test.name)?.[0] ?? ''],
  }
}

export const secondsOf = (text: string | undefined): number => Number.parseFloat(text?.replace(',', '.') ?? '')
