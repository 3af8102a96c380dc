import { readdirSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { type Folders, repositoryPath } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import { count, some } from '../../text/words.js'
import { isSideFile, type Plan } from './test.js'

const stemOf = (file: string): string => basename(file, extname(file))

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name))
  } catch {
    return []
  }
}

/** A note on the snapshots whose test no longer exists, in those folders of which every test ran. */
export function orphanNotes({ tests, idle, problems }: Plan, { root, cwd }: Folders): string[] {
  if (problems.length > 0) return []
  const running = new Set(tests.map(({ path }) => resolve(cwd, path)))
  const outputs = [...tests, ...idle].flatMap(({ path, isDirectory, outputs: own }) =>
    isDirectory
      ? []
      : own.map(({ snapshot, source }) => ({ test: resolve(cwd, path), file: resolve(cwd, snapshot), source })),
  )
  const known = new Set(
    outputs.flatMap(({ file, source }) => (isSideFile(source) ? [file, resolve(cwd, source)] : file)),
  )
  const candidates = [...groupBy(outputs, ({ file }) => dirname(file))].flatMap(([folder, own]) => {
    const testKinds = new Set(own.map(({ test }) => extname(test)))
    const endings = [...new Set(own.map(({ test, file }) => basename(file).slice(stemOf(test).length)))]
    const testFolders = [...new Set(own.map(({ test }) => dirname(test)))]
    const beside = testFolders.flatMap(filesIn)
    if (beside.some((file) => testKinds.has(extname(file)) && !running.has(file) && !known.has(file))) return []
    const endingOf = (file: string): string | undefined => endings.find((ending) => file.endsWith(ending))
    const stems = new Set(beside.filter((file) => !endingOf(file) || running.has(file)).map(stemOf))
    return (testFolders.join() === folder ? beside : filesIn(folder)).flatMap((file) => {
      const stem = endingOf(file) && basename(file, endingOf(file))
      return stem && !known.has(file) && !running.has(file) && !stems.has(stem)
        ? { file, stem, isApart: testFolders.join() !== folder }
        : []
    })
  })
  if (candidates.length === 0) return []
  // A folder of snapshots may also serve tests from elsewhere, which this run knows nothing of.
  const files = new Set(listFiles(root))
  const namesakes = groupBy(files, stemOf)
  const orphans = candidates
    .filter(
      ({ file, stem, isApart }) =>
        !isApart || (namesakes.get(stem) ?? []).every((other) => extname(other) === extname(file)),
    )
    .map(({ file }) => repositoryPath(root, file))
    .filter((path) => files.has(path))
  return orphans.length > 0
    ? [
        `No test exists for ${count(orphans.length, 'snapshot')}: ${some(orphans, 10)}. Delete what is no longer needed.`,
      ]
    : []
}
