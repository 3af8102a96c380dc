import { Decoder, UNREADABLE } from '../text/decode.js'
import { LineSplitter } from '../text/lines.js'
import { type CoverageReader, Records } from './records.js'
import { xml } from './xml.js'

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

const UNFINISHED = 'Whatever should have written it did not finish'
const SNIFFED_LENGTH = 4096
const MAX_GO_LINE = 4096
// FN:12,name or FN:12,15,name
const LCOV_FUNCTION = /^FN:(\d+),(?:\d+,)?(.*)/
// example.com/shop/cart.go:12.34,14.2 3 1: from, to, statements, times
const GO_BLOCK = /^(.+):(\d+)\.\d+,(\d+)\.(\d+) (\d+) (\d+)$/

const READERS: [opening: RegExp, reader: (records: Records) => CoverageReader][] = [
  [/^mode: (?:set|count|atomic)$/m, goProfile],
  [/^(?:TN|SF):/m, lcov],
  [/<(?:coverage|report)[\s>]/, xml],
]

/** What the file says, or the end of a sentence on why it cannot be trusted. */
export async function readCoverage(chunks: Chunks): Promise<Records | string> {
  const records = new Records()
  const readerFor = (head: string): CoverageReader | undefined => {
    const reader = READERS.find(([opening]) => opening.test(head.slice(0, SNIFFED_LENGTH)))?.[1](records)
    reader?.write(head)
    return reader
  }
  const decoder = new Decoder()
  let head = ''
  let reader: CoverageReader | undefined
  for await (const text of decoded(chunks, decoder)) {
    if (reader) {
      reader.write(text)
      continue
    }
    head += text
    if (head.length < SNIFFED_LENGTH) continue
    reader = readerFor(head)
    if (!reader) break
  }
  reader ??= readerFor(head)

  if (decoder.fault) return decoder.fault
  if (head.trim() === '') return `is empty. ${UNFINISHED}`
  if (!reader) return "is not LCOV, Cobertura, Clover, JaCoCo's XML or Go's profile. Have the tool write one of those"
  if (!reader.end()) return `is cut short or damaged. ${UNFINISHED}`
  const unnamed = records.files.find(({ path }) => path.includes(UNREADABLE))
  if (unnamed) return `has bytes that are not UTF-8 in the path ${unnamed.path}. Have it written as UTF-8`
  if (records.files.some(({ hit, missed }) => hit.length + missed.length > 0)) return records
  return "counts no lines. Check that the tests ran with coverage, and that it is written as LCOV, Cobertura, Clover, JaCoCo or Go's profile"
}

async function* decoded(chunks: Chunks, decoder: Decoder): AsyncGenerator<string> {
  for await (const chunk of chunks) yield decoder.write(chunk)
  yield decoder.end()
}

function lcov(records: Records): CoverageReader {
  let isOpen = false
  let isDamaged = false
  const functions = new Map<string, number>()
  const uncalled: string[] = []
  const lines = new LineSplitter((line) => {
    if (line.startsWith('DA:')) {
      // DA:LINE,TIMES and maybe a checksum
      const comma = line.indexOf(',')
      const number = Number(line.slice('DA:'.length, comma))
      isDamaged ||= !isOpen || comma < 0 || Number.isNaN(number)
      records.add(number, number, Number.parseFloat(line.slice(comma + 1)) > 0)
    } else if (line.startsWith('SF:')) {
      isDamaged ||= isOpen
      isOpen = true
      records.start(line.slice('SF:'.length).trim())
    } else if (line.startsWith('FN:')) {
      const [, number, name = ''] = LCOV_FUNCTION.exec(line) ?? []
      functions.set(name, Number(number))
    } else if (line.startsWith('FNDA:0,')) {
      uncalled.push(line.slice('FNDA:0,'.length))
    } else if (line.trim() === 'end_of_record') {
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
    const [, path, first, last, column, statements, times] = GO_BLOCK.exec(line.slice(0, MAX_GO_LINE).trimEnd()) ?? []
    isDamaged ||= !path && line.trim() !== '' && !line.startsWith('mode: ')
    records.resume(path)
    // A block that ends at the first column has nothing on that line.
    const end = Number(last) - (column === '1' ? 1 : 0)
    if (statements !== '0') records.add(Number(first), Math.max(Number(first), end), times !== '0')
  })
  return {
    write: (text) => lines.write(text),
    end() {
      lines.end()
      return !isDamaged
    },
  }
}
