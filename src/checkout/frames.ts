import type { Place } from '../model/types.js'
import { errorLineIn, isBrokenPipe, mayShowError, missingToolIn } from '../text/error-line.js'

const MAX_FRAMES = 200
const MAX_FRAME_LENGTH = 2000

const PYTHON = /File "([^"]+)", line (\d+)/
const JVM = /\bat (?:[\w.@-]*\/){0,2}([\w$.]+)\.[^.(\n]+\(([\w$-]+\.\w+):(\d+)\)/
// src/a.rs:12 in most languages, and src/a.c(12) from MSVC.
const PATH_AND_LINE = /(?<![^\s(['"<])((?:file:\/\/\/?)?(?:[A-Za-z]:)?[^\s():'"<>[\]]+\.\w{1,8})(?::(\d+)|\((\d+)\))/g
const DOTNET = /^\s*at .{1,1000}? in ((?:[A-Za-z]:)?[^:<]+):(?:line )?(\d+)\s*$/
const DART = /^((?:file:\/\/\/?)?(?:[A-Za-z]:)?[^\s:]+\.dart) (\d+):\d+ /
// A path may hold spaces where brackets mark its ends.
const BRACKETED = /\(((?:file:\/\/\/?)?(?:[A-Za-z]:)?[^():]+\.\w{1,8}):(\d+):\d+\)/

/** Every source position that the text mentions, in order. */
export function* framesIn(text: string): Generator<Place> {
  let found = 0
  // Line by line, since most callers stop at the first frame.
  for (let start = 0; start < text.length; ) {
    const newline = text.indexOf('\n', start)
    const end = newline < 0 ? text.length : newline
    for (const frame of framesOnLine(text.slice(start, Math.min(end, start + MAX_FRAME_LENGTH)))) {
      yield frame
      if (++found === MAX_FRAMES) return
    }
    start = end + 1
  }
}

function framesOnLine(line: string): Place[] {
  if (!/\d/.test(line)) return []
  const jvm = JVM.exec(line)
  if (jvm) return [{ file: [...(jvm[1] as string).split('.').slice(0, -1), jvm[2]].join('/'), line: Number(jvm[3]) }]
  const single = PYTHON.exec(line) ?? DOTNET.exec(line) ?? DART.exec(line) ?? BRACKETED.exec(line)
  const matches = single ? [single] : [...line.matchAll(PATH_AND_LINE)]
  return matches.map((match) => ({ file: match[1] as string, line: Number(match[2] ?? match[3]) }))
}

/** The frames of the first error in a text, from where it was raised outward. */
export function innermostFirst(text: string): Place[] {
  if (!mayShowError(text)) return []
  const lines = text.split('\n')
  const error = errorLineIn(lines)
  const line = lines[error]
  // The frames around these are of a program that did nothing wrong.
  if (line === undefined || isBrokenPipe(line) || missingToolIn(line)) return []
  // Python lists the outermost frame first, above the error. Where the error is marked `E`, the place is below it.
  const start = lines.slice(0, error).findLastIndex((own) => own.includes('Traceback (most recent call last):'))
  if (start >= 0) return [...framesIn(lines.slice(start, error).slice(-400).join('\n'))].reverse()
  if (/^E {2}/.test(line)) return [...framesIn(lines.filter((own) => /^\S+\.py:\d+: /.test(own)).join('\n'))].reverse()
  return [...framesIn(lines.slice(Math.max(0, error - 1), error + 200).join('\n'))]
}
