// Has the tests import src/ as esbuild compiles it, so that Node loads it. Vitest's own loader transforms each file
// apart and makes every use of an import a call, which slows the property tests.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { globSync } from 'tinyglobby'
import { esbuildEmbed } from './embed.mjs'

const ROOT = resolve(import.meta.dirname, '..')
/** `../../src/model/gate.js` gives `model/gate`. */
const SOURCE_IMPORT = /^(?:\.\.\/)+src\/(.+)\.js$/

function importedSources() {
  const files = globSync('__tests__/**/*.js', { cwd: ROOT, absolute: true, ignore: '__tests__/fixtures' })
  const imports = files.flatMap((file) => readFileSync(file, 'utf8').match(/(?<=\bfrom ')[^']+/g) ?? [])
  return new Set(imports.flatMap((path) => SOURCE_IMPORT.exec(path)?.[1] ?? []))
}

export async function compiledSource() {
  // Vitest leaves what is in node_modules to Node.
  const cache = join(ROOT, 'node_modules/.cache')
  mkdirSync(cache, { recursive: true })
  const outdir = mkdtempSync(join(cache, 'goldgate-src-'))
  process.once('exit', () => rmSync(outdir, { recursive: true, force: true }))
  const sources = importedSources()
  await build({
    entryPoints: [...sources].map((name) => ({ in: `src/${name}.ts`, out: name })),
    absWorkingDir: ROOT,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    sourcemap: true,
    plugins: [esbuildEmbed],
  })
  return {
    name: 'compiled-source',
    enforce: 'pre',
    resolveId(path) {
      const name = SOURCE_IMPORT.exec(path)?.[1]
      return sources.has(name) ? join(outdir, `${name}.mjs`) : undefined
    },
  }
}
