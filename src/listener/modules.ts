import Module from 'node:module'
import { join } from 'node:path'

interface Loading {
  exports: unknown
  _compile(...source: unknown[]): unknown
}

/** The parts of Node's loader that require hooks have always used. */
const loader = Module as unknown as {
  _cache: Record<string, Loading | undefined>
  _nodeModulePaths(folder: string): string[]
  runMain(...entry: unknown[]): void
}

export const withSlashes = (path: string): string => path.replace(/\\/g, '/')

/** Throws unless these methods are there, so that nothing is wrapped which the tool has renamed or dropped. */
export function expectMethods<Owner>(owner: Owner, ...names: (keyof Owner)[]): void {
  for (const name of names) if (typeof owner[name] !== 'function') throw new Error(`${String(name)} is gone`)
}

/**
 * A wrapper around all loading would show in the stack trace of any program that throws. Node asks for a file's
 * search paths just before it loads the file, and nothing throws in there. So only the wanted file is wrapped.
 */
export function afterLoad<Exports>(
  paths: string[],
  change: (exports: Exports, file: string) => Exports | undefined,
): void {
  const searchPaths = loader._nodeModulePaths
  const wanted = paths.map((path) => {
    const cut = path.lastIndexOf('/')
    return { ending: `/${path.slice(0, cut)}`, name: path.slice(cut + 1) }
  })
  loader._nodeModulePaths = (folder) => {
    for (const { ending, name } of wanted) {
      if (withSlashes(folder).endsWith(ending)) watch(join(folder, name))
    }
    return searchPaths.call(loader, folder)
  }

  const watched = new Set<string>()
  const watch = (file: string): void => {
    if (watched.has(file)) return
    watched.add(file)
    whenCached(file, (loading) => {
      loading._compile = (...source) => {
        const result = Object.getPrototypeOf(loading)._compile.apply(loading, source)
        loading.exports = change(loading.exports as Exports, file) ?? loading.exports
        return result
      }
    })
  }
}

/** A file that an ES module imports enters the cache only after its search paths are known. */
function whenCached(file: string, take: (loading: Loading) => void): void {
  const cached = loader._cache[file]
  if (cached) {
    take(cached)
    return
  }
  Object.defineProperty(loader._cache, file, {
    configurable: true,
    set(value: Loading) {
      Object.defineProperty(loader._cache, file, { value, writable: true, enumerable: true, configurable: true })
      take(value)
    },
  })
}

/** An ES module can only be changed after an import, and a preload cannot wait for one. */
export function beforeProgram(prepare: () => Promise<void>): void {
  const runMain = loader.runMain
  loader.runMain = (...entry) => {
    prepare().then(() => runMain.apply(loader, entry))
  }
}
