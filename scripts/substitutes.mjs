// Files of libraries that the bundle replaces. Each is named with the SHA-256 of the text that its stand-in was
// written against, so the build fails when a library changes one or no longer loads it.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

const SUBSTITUTES = [
  {
    // It loads undici, which takes longer than all the rest of the start-up. Nothing asks for an ID token.
    file: 'node_modules/@actions/core/lib/oidc-utils.js',
    sha256: '80232dde416dbb7207c70da8599fccef0b9a0c46c235182eea121bbc227a2931',
    contents: "export const OidcClient = { getIDToken() { throw new Error('OIDC is not bundled') } }",
  },
]

export function substitutes(list = SUBSTITUTES) {
  return {
    name: 'substitutes',
    setup(bundler) {
      const unused = new Set(list)
      bundler.onLoad({ filter: /node_modules/ }, ({ path }) => {
        const found = list.find(({ file }) => resolve(file) === path)
        if (!found) return undefined
        unused.delete(found)
        const sha256 = createHash('sha256').update(readFileSync(path)).digest('hex')
        if (sha256 === found.sha256) return { contents: found.contents, resolveDir: dirname(path) }
        return { errors: [{ text: `${found.file} has changed. Check its stand-in, then record ${sha256}.` }] }
      })
      bundler.onEnd(() => ({ errors: [...unused].map(({ file }) => ({ text: `Nothing loads ${file} any more.` })) }))
    },
  }
}

/** src/hosts/github/quiet-core.ts says why. esbuild itself fails if the client imports a name that it lacks. */
export const quietArtifacts = {
  name: 'quiet-artifacts',
  setup(bundler) {
    const client = resolve('node_modules/@actions/artifact')
    let used = false
    bundler.onResolve({ filter: /^@actions\/core$/ }, ({ importer }) => {
      if (!importer.startsWith(client)) return undefined
      used = true
      return { path: resolve('src/hosts/github/quiet-core.ts') }
    })
    bundler.onEnd(() => ({ errors: used ? [] : [{ text: '@actions/artifact no longer imports @actions/core.' }] }))
  },
}
