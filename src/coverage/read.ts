import { type Attributes, XmlScanner } from '../formats/xml/scanner.js'
import { Decoder } from '../text/decode.js'
import { LineSplitter } from '../text/lines.js'
import { CountedFiles, type CoverageReader } from './records.js'

const SNIFFED_LENGTH = 4096
const GO_BLOCK = /^(.+):(\d+)\.\d+,(\d+)\.(\d+) (\d+) (\d+)$/

const READERS: [opening: RegExp, reader: (counted: CountedFiles) => CoverageReader][] = [
  [/^mode: (?:set|count|atomic)$/m, goProfile],
  [/^(?:TN|SF):/m, lcov],
  [/<(?:coverage|report)[\s>]/, xml],
]

/** What the file says, or the end of a sentence on why it cannot be trusted. */
export async function readCoverage(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<CountedFiles | string> {
  const [decoder, counted] = [new Decoder(), new CountedFiles()]
  let head = ''
  let reader: CoverageReader | undefined
  const take = (text: string, isLast: boolean): boolean => {
    if (reader) reader.write(text)
    else head += text
    if (reader || (head.length < SNIFFED_LENGTH && !isLast)) return true
    reader = READERS.find(([opening]) => opening.test(head.slice(0, SNIFFED_LENGTH)))?.[1](counted)
    reader?.write(head)
    return reader !== undefined
  }
  for await (const chunk of chunks) if (!take(decoder.write(chunk), false)) break
  take(decoder.end(), true)
  if (!reader)
    return head.trim()
      ? "is not LCOV, Cobertura, JaCoCo's XML or Go's profile. Have the tool write one of those"
      : 'is empty. Whatever should have written it did not finish'
  if (!(reader as CoverageReader).end())
    return 'is cut short or damaged. Whatever should have written it did not finish'
  const hasLines = [...counted.files.values()].some(({ hit, missed }) => hit.length + missed.length > 0)
  return hasLines
    ? counted
    : 'counts no lines. Check that the tests ran with coverage, and that it is written as LCOV, Cobertura or JaCoCo'
}

function lcov(counted: CountedFiles): CoverageReader {
  let [isOpen, isDamaged] = [false, false]
  const lines = new LineSplitter((line) => {
    if (line.startsWith('DA:')) {
      const comma = line.indexOf(',')
      const number = Number(line.slice(3, comma))
      counted.add(number, number, Number.parseFloat(line.slice(comma + 1)) > 0)
    } else if (line.startsWith('SF:')) {
      isDamaged ||= isOpen
      isOpen = true
      counted.select(line.slice(3).trim())
    } else if (line.trim() === 'end_of_record') isOpen = false
  })
  return {
    write: (text) => lines.write(text),
    end() {
      lines.end()
      return !isOpen && !isDamaged
    },
  }
}

/** Go counts blocks, which share their first and last lines with their neighbours. */
function goProfile(counted: CountedFiles): CoverageReader {
  let isDamaged = false
  const lines = new LineSplitter((line) => {
    const [, path, first, last, column, statements, times] = GO_BLOCK.exec(line.slice(0, 4096).trimEnd()) ?? []
    isDamaged ||= !path && line.trim() !== '' && !line.startsWith('mode: ')
    counted.select(path)
    if (statements !== '0')
      counted.add(Number(first), Math.max(Number(first), Number(last) - Number(column === '1')), times !== '0')
  })
  return {
    write: (text) => lines.write(text),
    end() {
      lines.end()
      return !isDamaged
    },
  }
}

/** Cobertura and JaCoCo. */
function xml(counted: CountedFiles): CoverageReader {
  let [depth, folder] = [0, '']
  let source: string | undefined
  const scanner = new XmlScanner({
    get wantsText() {
      return source !== undefined
    },
    open(tag: string, { name = '', filename, number, hits, nr, ci }: Attributes) {
      depth++
      if (tag === 'line') counted.add(Number(number ?? nr), Number(number ?? nr), Number(hits ?? ci) > 0)
      else if (tag === 'class') counted.select(filename)
      else if (tag === 'package') folder = name
      else if (tag === 'sourcefile') counted.select(folder ? `${folder}/${name}` : name)
      else if (tag === 'source') source = ''
    },
    text(text) {
      source = (source + text).slice(0, 4096)
    },
    close() {
      depth--
      if (source && counted.sources.length < 100) counted.sources.push(source.trim())
      source = undefined
    },
  })
  return {
    write: (text) => scanner.write(text),
    end() {
      scanner.end()
      return depth === 0
    },
  }
}
