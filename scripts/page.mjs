// `import text from './FILE?bundled'` gives FILE, bundled for a browser, as a string. For report.html.
import { resolve } from 'node:path'
import { buildSync } from 'esbuild'

const SUFFIX = /\?bundled$/

function moduleFor(id) {
  const { outputFiles } = buildSync({
    entryPoints: [id.replace(SUFFIX, '')],
    bundle: true,
    minify: true,
    legalComments: 'none',
    write: false,
  })
  return `export default ${JSON.stringify(outputFiles[0].text.trim())}`
}

export const esbuildPage = {
  name: 'page',
  setup(bundler) {
    bundler.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({
      path,
      namespace: 'page',
      pluginData: resolve(resolveDir, path),
    }))
    bundler.onLoad({ filter: SUFFIX, namespace: 'page' }, ({ pluginData }) => ({ contents: moduleFor(pluginData) }))
  },
}

export const vitePage = {
  name: 'page',
  enforce: 'pre',
  resolveId: (id, importer) => (SUFFIX.test(id) ? `\0${resolve(importer, '..', id)}.js` : undefined),
  load: (id) => (id.endsWith('?bundled.js') ? moduleFor(id.slice(1, -3)) : undefined),
}
