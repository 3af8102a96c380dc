// Usage: node baseline.js saxes|sax|htmlparser2|tap-parser FILE. Reads the file with that library alone.
import { createReadStream } from 'node:fs'

let cases = 0
const onTag = (name) => {
  if (name === 'testcase') cases++
}

const PARSERS = {
  async saxes() {
    const parser = new (await import('saxes')).SaxesParser()
    parser.on('opentag', ({ name }) => onTag(name))
    return parser
  },
  sax: async () => Object.assign((await import('sax')).default.parser(true), { onopentag: ({ name }) => onTag(name) }),
  htmlparser2: async () => new (await import('htmlparser2')).Parser({ onopentag: onTag }, { xmlMode: true }),
  'tap-parser': async () => new (await import('tap-parser')).Parser().on('assert', () => cases++),
}

const parser = await PARSERS[process.argv[2]]()
for await (const chunk of createReadStream(process.argv[3], 'utf8')) parser.write(chunk)
process.exitCode = cases > 0 ? 0 : 1
