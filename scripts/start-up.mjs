// esbuild plugins that keep the action's start-up short. `npm run bench junit` shows what they are worth.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

/** @actions/core imports its OIDC client, and with it undici, which takes longer than all the rest. */
function lazyOidc(bundler) {
  bundler.onResolve({ filter: /^\.\/oidc-utils\.js$/, namespace: 'file' }, ({ resolveDir }) => ({
    path: 'oidc',
    namespace: 'lazy',
    pluginData: resolveDir,
  }))
  bundler.onLoad({ filter: /^oidc$/, namespace: 'lazy' }, ({ pluginData }) => ({
    resolveDir: pluginData,
    contents: `export const OidcClient = {
      getIDToken: async (audience) => (await import('./oidc-utils.js')).OidcClient.getIDToken(audience),
    }`,
  }))
}

/** Only tap-parser's line grammar is used. This lets its Parser's YAML library be dropped with the Parser. */
function withoutTapYaml(bundler) {
  bundler.onResolve({ filter: /^tap-yaml$/ }, async ({ path, kind, resolveDir, pluginData }) =>
    pluginData
      ? undefined
      : { ...(await bundler.resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false },
  )
}

/** htmlparser2 unpacks its table of HTML entities on loading, and never looks at it in XML mode. */
function withoutHtmlEntities(bundler) {
  bundler.onLoad({ filter: /htmlparser2.*entities[\\/]dist[\\/]generated[\\/]decode-data-html\.js$/ }, () => ({
    contents: 'export const htmlDecodeTree = undefined',
  }))
}

/** Nothing uses `core.platform`, and it would load @actions/exec. */
function withoutPlatform(bundler) {
  bundler.onLoad({ filter: /@actions[\\/]core[\\/]lib[\\/]platform\.js$/ }, () => ({ contents: 'export {}' }))
}

/**
 * An ES import of a built-in module evaluates all its lazy exports, which loads parts of Node that are never
 * used. This gives each importer just the names that it mentions, from `require`.
 */
function requiredBuiltins(bundler) {
  bundler.onResolve({ filter: /^(node:)?(fs|util|crypto)$/, namespace: 'file' }, ({ path, kind, importer }) => {
    const source = kind === 'import-statement' ? readFileSync(importer, 'utf8') : ''
    const [, list, namespace] =
      new RegExp(`import (?:\\{([^}]+)\\}|\\* as (\\w+)) from ['"]${path}['"]`).exec(source) ?? []
    const names = list
      ? list.match(/(?<=(?:^|,)\s*)(?!type\b)\w+/g)
      : namespace && source.match(new RegExp(`(?<=\\b${namespace}\\.)\\w+`, 'g'))
    return source
      ? { path: `${path.replace('node:', '')} ${[...new Set(names ?? [])].sort()}`, namespace: 'builtin' }
      : undefined
  })
  bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => {
    const [module, names] = path.split(' ')
    return { contents: `${names ? `export const { ${names} }` : 'module.exports'} = require('node:${module}')` }
  })
}

/**
 * esbuild makes a chunk for each set of entry points that share code, and Node pays for every file that
 * it loads. With each lazily loaded module importing the whole core, the core stays one file.
 */
function oneCoreChunk(bundler) {
  const sources = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => resolve('src', file))
  const lazy = sources.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/import\('(\.[^']+)\.js'\)/g)].map(([, path]) =>
      resolve(dirname(file), `${path}.ts`),
    ),
  )
  const core = ['src/pipeline.ts', 'src/settings.ts']
    .map((file) => `import ${JSON.stringify(resolve(file))}\n`)
    .join('')
  bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
    lazy.includes(path) ? { contents: readFileSync(path, 'utf8') + core, loader: 'ts' } : undefined,
  )
}

export const startUpPlugins = [
  lazyOidc,
  withoutTapYaml,
  withoutHtmlEntities,
  withoutPlatform,
  requiredBuiltins,
  oneCoreChunk,
].map((setup) => ({ name: setup.name, setup }))
