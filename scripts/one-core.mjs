// esbuild makes a chunk for each set of entry points that reach a module, and every `import()` is an entry point. So the
// code that each run needs would come in some sixty chunks, and Node would take longer to find them than to compile them.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'

const CORE = 'src/pipeline.ts'

/** Has each module that is loaded on demand import the pipeline. They all reach all of it then, and it is one chunk. */
export function oneCore({ outputs }) {
  const entryPoints = Object.entries(outputs).flatMap(([path, { entryPoint }]) =>
    entryPoint?.startsWith('src/') && path.includes('/chunks/') ? resolve(entryPoint) : [],
  )
  return {
    name: 'one-core',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
        if (!entryPoints.includes(path)) return undefined
        return { contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(resolve(CORE))}\n`, loader: 'ts' }
      })
    },
  }
}
