// Usage: node baseline.js saxes|tap-parser FOLDER. Reads its files with that library alone.
import { createReadStream, readdirSync } from 'node:fs'
import { join } from 'node:path'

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
  'tap-parser': async () => new (await import('tap-parser')).Parser().on('assert', () => cases++),
}

const [name, folder] = process.argv.slice(2)
for (const file of readdirSync(folder)) {
  const parser = await PARSERS[name]()
  for await (const chunk of createReadStream(join(folder, file), 'utf8')) parser.write(chunk)
}
process.exitCode = cases > 0 ? 0 : 1
