// Writes everything that is generated from the source: dist/, action.yml, the JSON Schemas and the tables in docs/inputs.md.
// --for-tests does nothing if dist/ is current, and else leaves dist/types as it is: no quick test reads those.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { chmodSync, cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { build } from 'esbuild'
import { globSync } from 'tinyglobby'
import { esbuildEmbed } from './embed.mjs'
import { writeInterface } from './interface.mjs'
import { oneCore } from './one-core.mjs'
import { writeSchemas } from './schema.mjs'
import { quietArtifacts, substitutes } from './substitutes.mjs'

const HASH_FILE = 'dist/source.sha256'

function bundle({ write, plugins = [] }) {
  return build({
    write,
    entryPoints: { index: 'src/action.ts', cli: 'src/cli.ts', library: 'src/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    minify: true,
    lineLimit: 500,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    logOverride: { 'import-is-undefined': 'error' },
    legalComments: 'none',
    metafile: true,
    absWorkingDir: process.cwd(),
    plugins: [...plugins, substitutes(), quietArtifacts, esbuildEmbed],
    // The CommonJS dependencies call require.
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  })
}

async function writeCode() {
  const trial = await bundle({ write: false })
  const { metafile } = await bundle({ write: true, plugins: [oneCore(trial.metafile)] })
  chmodSync('dist/cli.js', 0o755)
  return Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs))
}

/** Keeps only the declarations that the library's entry point reaches. */
function writeTypes() {
  const all = mkdtempSync(join(tmpdir(), 'goldgate-types-'))
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', '.', '--outDir', all]
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' })
  const wanted = new Set(['index.d.ts'])
  for (const file of wanted) {
    const source = join(all, 'src', file)
    cpSync(source, join('dist/types', file))
    for (const [, path] of readFileSync(source, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      wanted.add(join(dirname(file), `${path}.d.ts`))
    }
  }
  rmSync(all, { recursive: true })
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []))
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry))
    const text = file ? readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim() : ''
    return `${name} ${version} (${license})\n\n${text}\n`
  })
  const { source, licence } = JSON.parse(readFileSync('src/text/token-shapes.json', 'utf8'))
  notices.push(`The shapes of tokens, from ${source} (MIT)\n\n${licence}\n`)
  writeFileSync('dist/licenses.txt', notices.join(`\n${'-'.repeat(72)}\n\n`))
}

/** Of all that the bundle is made from. */
function sourceHash() {
  const files = globSync(['src', 'scripts', 'package*.json', 'tsconfig.json'], { ignore: '**/__pycache__' })
  const hash = createHash('sha256')
  for (const file of files.sort()) hash.update(`${file}\0`).update(readFileSync(file))
  return `${hash.digest('hex')}\n`
}

process.chdir(resolve(import.meta.dirname, '..'))
const isForTests = process.argv.includes('--for-tests')
const hash = sourceHash()
const isCurrent = existsSync(HASH_FILE) && readFileSync(HASH_FILE, 'utf8') === hash
if (isForTests && isCurrent) process.exit(0)

for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'types' || !isForTests) rmSync(join('dist', name), { recursive: true })
}
await writeSchemas()
writeLicences(await writeCode())
await writeInterface()
if (!isForTests) writeTypes()
writeFileSync(HASH_FILE, hash)
