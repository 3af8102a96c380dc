import { delimiter, resolve } from 'node:path'
import { repositoryPath } from '../../checkout/paths.js'
import type { TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { onPath } from '../../process/on-path.js'
import { type Review, reviewOf } from '../../review/review.js'
import { asArgument, commandLine, quote } from '../../text/shell.js'

/** Rerun lines are stored for the repository's root. Printed in another folder, they have to work from there. */
export function withRerunsFrom(here: string, root: string, review: Review): Review {
  if (here === root || !review.remarkable.some(({ reproduce }) => reproduce)) return review
  const moved = (line: string, { name }: TestResult): string => {
    const entering = `cd ${quote(repositoryPath(root, here))} && `
    if (line.startsWith(entering)) return line.slice(entering.length)
    const running = (path: string): string => commandLine(['goldgate', 'run', asArgument(path)])
    if (line === running(name)) return running(repositoryPath(here, resolve(root, name)))
    const [, command = line, comment = ''] = /^(.*)( # [^']*)$/s.exec(line) ?? []
    return `(cd ${quote(repositoryPath(here, root))} && ${command})${comment}`
  }
  const tests = review.report.tests.map((test) =>
    test.reproduce ? { ...test, reproduce: moved(test.reproduce, test) } : test,
  )
  return reviewOf({ ...review.report, tests })
}

/** A note, if the user's shell would not find the `goldgate` that the report's commands name. */
export function pathAdvice(env: Environment): string[] {
  // A package manager adds these for its scripts, and the shell itself does not have them.
  const folders = (env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'))
  if (process.platform === 'win32' || onPath('goldgate', { PATH: folders.join(delimiter) })) return []
  const alias = `alias goldgate=${quote(commandLine(['node', process.argv[1] ?? '']))}`
  return [`goldgate is not on your PATH. Before you paste its commands, run: ${alias}`]
}
