import { type Attributes, XmlScanner } from '../formats/xml/scanner.js'
import { detached } from '../text/clip.js'
import type { CoverageReader, Records } from './records.js'

const MAX_SOURCES = 1000
const MAX_PATH = 4096

/** Cobertura, JaCoCo and Clover. No tag means one thing in one of them and another in the next. */
export function xml(records: Records): CoverageReader {
  let depth = 0
  let packageName = ''
  let source: string | undefined
  let isInTests = false
  const groups: string[] = []
  const timesSeen = new Map<string, number>()

  // A file may hold several classes. The same class again is a namesake from another <source>.
  const openClass = (name: string, filename: string): void => {
    const key = detached(`${packageName}\n${filename}\n${name}`)
    const times = (timesSeen.get(key) ?? 0) + 1
    timesSeen.set(key, times)
    records.resume(filename, `${packageName}\n${filename}\n${times}`)
  }
  const open = (tag: string, { name = '', filename, path }: Attributes): void => {
    if (tag === 'package') packageName = name
    // Cobertura
    else if (tag === 'source') source = ''
    else if (tag === 'class' && filename) openClass(name, filename)
    // JaCoCo
    else if (tag === 'report') records.title = detached(name)
    else if (tag === 'group') groups.push(detached(name))
    else if (tag === 'sourcefile')
      records.start(packageName ? `${packageName}/${name}` : name, { isByPackage: true, group: groups.at(-1) })
    // Clover
    else if (tag === 'testproject') isInTests = true
    else if (tag === 'file' && !isInTests) records.start(path || name)
  }
  const scanner = new XmlScanner({
    get wantsText() {
      return source !== undefined
    },
    open(tag, attributes) {
      depth++
      if (tag === 'line') addLine(records, attributes)
      else open(tag, attributes)
    },
    text(text) {
      source = (source + text).slice(0, MAX_PATH)
    },
    close(tag) {
      depth--
      if (tag === 'group') groups.pop()
      else if (tag === 'testproject') isInTests = false
      else if (tag === 'file' || tag === 'sourcefile') records.start(undefined)
      if (source !== undefined && records.sources.length < MAX_SOURCES) records.sources.push(source.trim())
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

function addLine(records: Records, attributes: Attributes): void {
  const line = Number(attributes.number ?? attributes.nr ?? attributes.num)
  const times = attributes.hits ?? attributes.ci ?? attributes.count
  // OpenClover gives a condition no count, only how often it was true and false.
  const outcomes = (): number => Number(attributes.truecount ?? 0) + Number(attributes.falsecount ?? 0)
  records.add(line, line, (times === undefined ? outcomes() : Number(times)) > 0)
}
