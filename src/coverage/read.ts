import { Decoder } from '../text/decode.js'
import { LineSplitter } from '../text/lines.js'
import { type CoverageReader, Records } from './records.js'
import { xml } from './xml.js'

const SNIFFED_LENGTH = 4096
// FN:12,name or FN:12,15,name
const LCOV_FUNCTION = /^FN:(\d+),(?:\d+,)?(.*)/
const GO_BLOCK = /^(.+):(\d+)\.\d+,(\d+)\.(\d+) (\d+) (\d+)$/

const READERS: [opening: RegExp, reader: (records: Records) => CoverageReader][] = [
  [/^mode: (?:set|count|atomic)$/m, goProfile],
  [/^(?:TN|SF):/m, lcov],
  [/<(?:coverage|report)[\s>]/, xml],
]

/** What the file says, or the end of a sentence on why it cannot be trusted. */
export async function readCoverage(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<Records | string> {
  const [decoder, records] = [new Decoder(), new Records()]
  let head = ''
  let reader: CoverageReader | undefined
  const take = (text: string, isLast: boolean): boolean => {
    if (reader) reader.write(text)
    else head += text
    if (reader || (head.length < SNIFFED_LENGTH && !isLast)) return true
    reader = READERS.find(([opening]) => opening.test(head.slice(0, SNIFFED_LENGTH)))?.[1](records)
    reader?.write(head)
    return reader !== undefined
  }
  for await (const chunk of chunks) if (!take(decoder.write(chunk), false)) break
  take(decoder.end(), true)
  if (!reader)
    return head.trim()
      ? "is not LCOV, Cobertura, Clover, JaCoCo's XML or Go's profile. Have the tool write one of those"
      : 'is empty. Whatever should have written it did not finish'
  if (!(reader as CoverageReader).end())
    return 'is cut short or damaged. Whatever should have written it did not finish'
  const hasLines = records.files.some(({ hit, missed }) => hit.length + missed.length > 0)
  return hasLines
    ? records
    : 'counts no lines. Check that the tests ran with coverage, and that it is written as LCOV, Cobertura, Clover or JaCoCo'
}

function lcov(records: Records): CoverageReader {
  let [isOpen, isDamaged] = [false, false]
  const functions = new Map<string, number>()
  const uncalled: string[] = []
  const lines = new LineSplitter((line) => {
    if (line.startsWith('DA:')) {
      const comma = line.indexOf(',')
      const number = Number(line.slice(3, comma))
      records.add(number, number, Number.parseFloat(line.slice(comma + 1)) > 0)
    } else if (line.startsWith('SF:')) {
      isDamaged ||= isOpen
      isOpen = true
      records.start(line.slice(3).trim())
    } else if (line.startsWith('FN:')) {
      const [, number, name = ''] = LCOV_FUNCTION.exec(line) ?? []
      functions.set(name, Number(number))
    } else if (line.startsWith('FNDA:0,')) uncalled.push(line.slice('FNDA:0,'.length))
    else if (line.trim() === 'end_of_record') {
      isOpen = false
      records.addUncalled(uncalled.splice(0).flatMap((name) => functions.get(name) || []))
      functions.clear()
    }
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
function goProfile(records: Records): CoverageReader {
  let isDamaged = false
  const lines = new LineSplitter((line) => {
    const [, path, first, last, column, statements, times] = GO_BLOCK.exec(line.slice(0, 4096).trimEnd()) ?? []
    isDamaged ||= !path && line.trim() !== '' && !line.startsWith('mode: ')
    records.resume(path)
    if (statements !== '0')
      records.add(Number(first), Math.max(Number(first), Number(last) - Number(column === '1')), times !== '0')
  })
  return {
    write: (text) => lines.write(text),
    end() {
      lines.end()
      return !isDamaged
    },
  }
}
