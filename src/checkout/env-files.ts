import { readdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parse } from 'dotenv'
import { type NamedValues, type Secret, secretsIn } from '../text/secret-values.js'
import { Masker } from '../text/secrets.js'
import { gitFields, indexedContent } from './git.js'
import { type Folders, foldersUpToRoot, repositoryPath, textIn } from './paths.js'

// .env, .env.test.local, prod.env, .envrc
const ENV_FILE = /(?:^|\/)\.env(?:rc|[._-][^/]*)?$|\.env$/
const SAMPLE = /\.(?:example|sample|template|dist)$/

/** Masks the secrets of the variables, of the .env files and those `heard`, unless the repository already shows them. */
export function maskerIn(
  folders: Folders,
  env: NamedValues,
  heard: Secret[] = [],
  oldSnapshots = (): string[] => [],
): Masker {
  const secrets = [...secretsIn(env), ...secretsOfEnvFiles(folders), ...heard]
  return new Masker(secrets, () => [...publicTextsOf(folders.root), ...oldSnapshots()])
}

/** The secrets in the .env files, which tests load by themselves. A job may also have added to a committed one. */
function secretsOfEnvFiles(folders: Folders): Secret[] {
  const { root } = folders
  // git names a folder that has no tracked file, such as node_modules, and does not enter it.
  const listed = gitFields(root, ['ls-files', '-z', '--cached', '--others', '--directory'])
  const unlisted = listed ? listed.filter((path) => path.endsWith('/')) : foldersHere(folders)
  const paths = [...(listed ?? []), ...unlisted.flatMap((folder) => filesIn(root, folder))]
  return paths
    .filter((path) => ENV_FILE.test(path) && !SAMPLE.test(path))
    .flatMap((path) => {
      const text = textIn(join(root, path))
      // Loaders disagree on a name that is set twice, and on a `#` in a value. So the text counts as it stands too.
      return [...secretsIn(parse(text)), ...secretsIn({ text })]
    })
}

/** What anyone who can read the repository sees: the paths of its files, and its committed .env files. */
function publicTextsOf(root: string): string[] {
  const paths = gitFields(root, ['ls-files', '-z']) ?? []
  const committed = paths.filter((path) => ENV_FILE.test(path)).map((path) => String(indexedContent(root, path) ?? ''))
  return [paths.join('\n'), ...committed]
}

const foldersHere = (folders: Folders): string[] =>
  foldersUpToRoot(folders).map((folder) => repositoryPath(folders.root, folder))

function filesIn(root: string, folder: string): string[] {
  try {
    return readdirSync(join(root, folder)).map((name) => posix.join(folder, name))
  } catch {
    return []
  }
}
