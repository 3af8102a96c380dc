// Usage: npm run bench [-- SECTION...]. Exits with 1 if a target is missed.
import { cpus } from 'node:os'
import { desk } from './desk.js'
import { diffs, engine } from './engine.js'
import { explain } from './explain.js'
import { images } from './images.js'
import { listening } from './listening.js'
import { masking } from './masking.js'
import { coverage, shards } from './quality.js'
import { entries, red } from './red.js'
import { reports } from './reports.js'
import { commit, grouping, page } from './review.js'

const SECTIONS = {
  ...reports,
  engine,
  desk,
  red,
  entries,
  listening,
  masking,
  shards,
  coverage,
  diffs,
  grouping,
  commit,
  explain,
  images,
  page,
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name))
if (unknown) {
  console.error(`There is no section ${unknown}. There are: ${Object.keys(SECTIONS).join(', ')}.`)
  process.exit(2)
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`)
for (const name of names) await SECTIONS[name]()
