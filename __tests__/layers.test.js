import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { RUNNER_NAMES, TOOLS } from '../src/tools/table.js'
import { ROOT, read } from './support/project.js'

/** A layer may import only from those before it. tools/ is three: what the table imports, the drivers and the runners. */
const ORDER =
  `listener model text diff process checkout descriptions settings formats coverage accept review render sandbox
  drivers run runners start hosts pipeline hosts/github hosts/gitlab hosts/terminal`.split(/\s+/)
const SOURCES = new Map(globSync('**/*.ts', { cwd: join(ROOT, 'src') }).map((file) => [file, read(ROOT, 'src', file)]))
const filesWhere = (holds) => [...SOURCES].flatMap(([file, text]) => (holds(text, file) ? file : [])).sort()

/** Type imports, lazy ones and listeners too. */
const IMPORTS = new Map(
  [...SOURCES].map(([file, text]) => {
    const found = [...text.matchAll(/(?:from |import\(|^import )'(\.[^']+)\.(?:js|ts\?\w+)'/gm)]
    return [file, found.map(([, path]) => `${join(dirname(file), path)}.ts`)]
  }),
)

/** These files, and all that they import of tools/. */
function toolsFrom(...files) {
  const reached = new Set(files)
  for (const file of reached) for (const other of IMPORTS.get(file)) if (other.startsWith('tools/')) reached.add(other)
  return reached
}
const DESCRIPTIONS = toolsFrom('tools/snapshot-files.ts', 'tools/package.ts')
const DRIVERS = toolsFrom('tools/drivers.ts')

function layerOf(file) {
  if (DESCRIPTIONS.has(file)) return 'descriptions'
  if (file.startsWith('tools/')) return DRIVERS.has(file) ? 'drivers' : 'runners'
  return /^hosts\/\w+(?=\/)|^\w+/.exec(file)[0]
}
const importsWhere = (isWrong) =>
  [...IMPORTS].flatMap(([file, imports]) =>
    imports.filter((other) => isWrong(file, other)).map((other) => `${file} → ${other}`),
  )

test('imports point one way', () => {
  const rank = (file) => ORDER.indexOf(layerOf(file))
  expect(importsWhere((file, other) => rank(file) >= 0 && rank(other) > rank(file))).toEqual([])
  expect(filesWhere((_, file) => rank(file) < 0)).toEqual(['action.ts', 'cli.ts', 'embedded.d.ts', 'index.ts'])
})

test('no file imports itself by way of others', () => {
  const left = new Map(IMPORTS)
  for (let size = 0; size !== left.size; ) {
    size = left.size
    for (const [file, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(file)
  }
  expect([...left.keys()]).toEqual([])
})

test('settings/ needs only the model and the table, the hosts are apart, and only one talks to GitHub', () => {
  const isBeyond = (other) => !/^(?:settings|model)\/|^tools\/table/.test(other)
  expect(importsWhere((file, other) => layerOf(file) === 'settings' && isBeyond(other))).toEqual([])
  const isHost = (file) => layerOf(file).startsWith('hosts/')
  expect(importsWhere((file, other) => isHost(file) && isHost(other) && layerOf(file) !== layerOf(other))).toEqual([])
  const importing = filesWhere((text) => /'@actions\/(core|github|artifact)'/.test(text))
  expect(new Set(importing.map(layerOf))).toEqual(new Set(['hosts/github']))
})

const TOOL_FOLDERS = readdirSync(join(ROOT, 'src/tools')).filter((name) => SOURCES.has(`tools/${name}/tool.ts`))

test("every tool's folder is in the table, and nothing outside tools/ imports from one", () => {
  expect(TOOLS).toHaveLength(TOOL_FOLDERS.length)
  expect(importsWhere((file, other) => !file.startsWith('tools/') && /^tools\/\w+\//.test(other))).toEqual([
    // `goldgate turnt` is a command of its own.
    'hosts/terminal/commands.ts → tools/turnt/command.ts',
  ])
})

test('what a tool can say is said by several', () => {
  const body = /^export interface Tool \{$(.*?)^\}/ms.exec(SOURCES.get('tools/tool.ts'))[1]
  const members = body.match(/(?<=^ {2})\w+(?=\?)/gm)
  expect(members).toContain('entries')
  expect(members.filter((member) => TOOLS.filter((tool) => tool[member]).length < 2)).toEqual([])
})

test("a type's name has one meaning", () => {
  // A listener names the insides of its tool as that tool does.
  const isInListener = (file) => /^tools\/\w+\/(?:listener|test-files|watch|report)\.ts$/.test(file)
  const names = [...SOURCES].flatMap(([file, text]) =>
    isInListener(file) ? [] : (text.match(/(?<=^(?:export )?(?:interface|type|class) )\w+/gm) ?? []),
  )
  expect(names).toContain('Snapshot')
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([])
})

test('run/, start/, listener/, sandbox/ and checkout/ name no tool, in code or in comments', () => {
  const plainWords = ['go', 'node', 'others', 'builtin', 'script']
  const names = [...TOOL_FOLDERS, ...RUNNER_NAMES].filter((name) => !plainWords.includes(name))
  const more = ['go test', 'go\\.(?:mod|sum|work)', 'node:test', 'node --test', 'syrupy', 'insta', 'libtest']
  const toolName = new RegExp(`(?<![a-z])(?:${[...names, ...more].join('|')})(?![a-z])`, 'i')
  const wordsOf = (text) => text.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
  const naming = filesWhere((text) => toolName.test(wordsOf(text)))
  expect(naming).toContain('tools/table.ts')
  expect(naming.filter((file) => /^(?:run|start|listener|sandbox|checkout)\//.test(file))).toEqual([])
})

test('only accept/ writes in a checkout, and only sandbox/ where an update runs', () => {
  const writes =
    /\b(?:(?:(?:write|append|copy)File|cp|rm|rmdir|unlink|rename|mkdir|mkdtemp|chmod|symlink|link|utimes|truncate|write)Sync|createWriteStream)\b|node:fs\/promises|openSync\([^)]*'[wa]/
  expect(filesWhere((text, file) => writes.test(text) && !file.startsWith('sandbox/'))).toEqual([
    'accept/atomic.ts',
    // Temporary folders, and the job summary.
    'hosts/github/step.ts',
    'hosts/github/upload.ts',
    // The folder that output-dir names.
    'hosts/output-dir.ts',
    // Temporary folders, and the cache.
    'hosts/revisions.ts',
    'hosts/terminal/cache.ts',
    'hosts/terminal/last-report.ts',
    'hosts/terminal/last-runs.ts',
    // The files of output-dir.
    'hosts/write-whole.ts',
    // Temporary folders.
    'listener/guard.ts',
    'listener/hearing.ts',
    'listener/wrappers.ts',
    'process/scratch.ts',
    'run/changes/renames.ts',
    'run/listen/install.ts',
    'run/tool-cache.ts',
    'tools/builtin/engine/engine.ts',
    'tools/builtin/engine/room.ts',
    'tools/builtin/engine/shell.ts',
    'tools/builtin/observe.ts',
    'tools/bun/listener.ts',
    'tools/node/watch.ts',
    // It takes away the missing snapshots that Playwright has just written.
    'tools/playwright/reporter.ts',
    'tools/turnt/runner.ts',
  ])
  expect(filesWhere((text) => /\bwriteAll\(/.test(text))).toEqual([
    'accept/apply.ts',
    'accept/atomic.ts',
    // The pending files of what has been accepted.
    'accept/settled.ts',
    // --save, under `goldgate run`.
    'start/save.ts',
    // A snapshot that its own test wrote.
    'tools/builtin/put-back.ts',
    // The pending files that goldgate asked for.
    'tools/cargo/pending.ts',
    // --save, under `goldgate turnt`.
    'tools/turnt/verdict.ts',
  ])
})

test('checkout/ only asks git to read', () => {
  const reading =
    'ls-files ls-tree config check-attr check-ignore rev-parse merge-base cat-file for-each-ref diff diff-files -c --no-optional-locks'.split(
      ' ',
    )
  const commands = [...SOURCES]
    .filter(([file]) => file.startsWith('checkout/'))
    .flatMap(([, text]) => [...text.matchAll(/\bgit(?:Fields)?\(\w+, \[\s*'([^']+)'/g)].map(([, command]) => command))
  expect(new Set(commands)).toEqual(new Set(reading))
})
