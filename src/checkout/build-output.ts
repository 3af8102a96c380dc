import { posix } from 'node:path'
import { once } from '../model/once.js'
import { trackedPaths } from './git.js'
import { foldersUpFrom } from './paths.js'

// The one place that tells a project's own files from what is installed or built.

const INSTALLED_PLACES = [
  // node_modules/left-pad/index.js, .venv/lib/python3.12/site-packages/six.py, go/pkg/mod/…
  /(?:^|\/)(?:node_modules|site-packages|dist-packages|lib\/python[\d.]*|pkg\/mod)\//,
  // Rust's crates, toolchains and doctests: .rustup/…, /rustc/5980761/library/core/src/panic.rs
  /(?:^|\/)(?:\.\w+\/(?:registry|git)|\.rustup|rustdoctest\w+|library\/(?:std|core|alloc|test)\/src)\/|^\/rustc\//,
  // target/debug/build/…, target/wasm32-wasip1/release/…
  /(?:^|\/)target\/(?:[^/]+\/)?(?:debug|release)\//,
  /^node:/,
]
const INSTALLED = new RegExp(INSTALLED_PLACES.map(({ source }) => source).join('|'))
const OUTPUT_FOLDER =
  /^(?:_?build|dist|out|Output|target|wip|node_modules|\.?venv|__pycache__|htmlcov|lcov-report|\.(?:\w+_)?cache|\.(?:tox|hypothesis|nyc_output|gradle|vite))$/
const COMPILED_FILE = /\.(?:py[co]|o|a|so|class|exe)$/
// test.log, package-lock.json, .coverage.host.123, coverage/lcov.info
const OUTPUT_FILE =
  /\.(?:profraw|gc(?:da|no)|tsbuildinfo|log|tmp|orig|rej|bak|lock)$|-lock\.(?:json|yaml)$|(?:^|\/)(?:\.coverage[^/]*|core|coverage\/[^/]+\.(?:info|json|xml))$/

/** Globs of what no search for the project's own files needs to enter. */
export const NOT_SEARCHED = ['**/.git/**', '**/node_modules/**', '**/target/{debug,release,*/debug,*/release}/**']

/** Whether a path is in someone else's code, or among a compiler's own files. */
export const isInstalled = (path: string): boolean => INSTALLED.test(path)

export const isCompiled = (path: string): boolean => COMPILED_FILE.test(path)

/** Tells build output, by paths from the root. A name alone is no proof: what git tracks is the project's own. */
export function buildOutputIn(root: string): (path: string) => boolean {
  const tracked = once(() => trackedPaths(root))
  return (path) => {
    const outputFolders = [...foldersUpFrom(posix.dirname(path))].filter((own) =>
      OUTPUT_FOLDER.test(posix.basename(own)),
    )
    const isOutputFile = isCompiled(path) || OUTPUT_FILE.test(path)
    return outputFolders.some((folder) => !tracked().has(folder)) || (isOutputFile && !tracked().has(path))
  }
}
