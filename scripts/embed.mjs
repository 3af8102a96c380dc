// Imports that give a file as a string: `./FILE?bundled` for a browser, `?listener` for Node, and `?text` as it is.
// Of a JSON Schema, `?validator` gives a function and `?shape` an outline.
import { readFileSync } from 'node:fs'
import { relative, resolve } from 'node:path'
import { buildSync } from 'esbuild'
import { shapeOf, validatorFor } from './schema.mjs'

const SUFFIX = /\?(bundled|listener|text|validator|shape)$/
const OPTIONS = {
  bundled: { minify: true },
  // The project's own Node runs it, and that may be far older than goldgate's.
  listener: { minify: true, platform: 'node', format: 'cjs', target: 'node12', supported: { 'dynamic-import': true } },
}

function textOf(id) {
  const [file, kind] = id.split(SUFFIX)
  if (kind === 'text') return readFileSync(file, 'utf8').replaceAll('\r\n', '\n')
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    legalComments: 'none',
    write: false,
    ...OPTIONS[kind],
  })
  return outputFiles[0].text.trim()
}

function moduleFor(id) {
  const [file, kind] = id.split(SUFFIX)
  const schema = () => JSON.parse(readFileSync(file, 'utf8'))
  if (kind === 'validator') return validatorFor(schema())
  return `export default ${JSON.stringify(kind === 'shape' ? shapeOf(schema()) : textOf(id))}`
}

export const esbuildEmbed = {
  name: 'embed',
  setup(bundler) {
    // Two tools' listeners have one relative path, so the path here is from the project's root.
    bundler.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({
      path: relative('.', resolve(resolveDir, path)).replaceAll('\\', '/'),
      namespace: 'embed',
    }))
    bundler.onLoad({ filter: SUFFIX, namespace: 'embed' }, ({ path }) => ({ contents: moduleFor(resolve(path)) }))
  },
}
