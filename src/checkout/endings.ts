// A path from another machine, or one made from a package's name, matches a file of the checkout only by how it ends.

/** The folders and the name that say something about the file. */
export const partsOf = (path: string): string[] =>
  path.split('/').filter((part) => part && part !== '.' && part !== '..')

/** How many parts two paths have in common at their ends. */
export function sharedEnding(ours: readonly string[], theirs: readonly string[]): number {
  let shared = 0
  while (shared < ours.length && ours.at(-1 - shared) === theirs.at(-1 - shared)) shared++
  return shared
}

/** The package that a source for the JVM declares, as folders: `org/kiln`. Scala may name it in several clauses. */
export function packageIn(file: string, text: string): string {
  const clauses = [...text.matchAll(/^package +(?!object )([\w.`]+)/gm)]
  const own = file.endsWith('.scala') ? clauses : clauses.slice(0, 1)
  return own.flatMap(([, name = '']) => name.replaceAll('`', '').split('.')).join('/')
}
