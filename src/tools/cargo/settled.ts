import { basename, dirname, join } from 'node:path'
import { contentOf, foldersUpFrom, isFile, textIn } from '../../checkout/paths.js'
import type { Written } from '../tool.js'

/** What insta compares of a snapshot file. */
const bodyOf = (content: Buffer): string =>
  content
    .toString('latin1')
    .replaceAll('\r\n', '\n')
    .replace(/^---\n(?:.*\n)*?---\n/, '')
    .trimEnd()

/** insta's pending files, and the output that trybuild keeps of a new case. */
export async function settledBy(written: readonly Written[]): Promise<string[]> {
  const found = written.map((own) => (own.file.endsWith('.rs') ? settledInline(own) : settledFile(own)))
  return (await Promise.all(found)).flat()
}

function settledFile({ file, after }: Written): string[] {
  const crate =
    file.endsWith('.stderr') && [...foldersUpFrom(dirname(file))].find((own) => isFile(join(own, 'Cargo.toml')))
  const pending = crate ? join(crate, 'wip', basename(file)) : file.endsWith('.snap') && `${file}.new`
  const content = pending ? contentOf(pending) : undefined
  // The value of a binary snapshot is in a second file.
  const isBinary = content?.includes('\nsnapshot_kind: binary')
  return pending && content && !isBinary && bodyOf(content) === bodyOf(after) ? [pending] : []
}

/** One file has all of a source file's pending values, and stays until each is written. */
async function settledInline({ file, before, after }: Written): Promise<string[]> {
  const pending = join(dirname(file), `.${basename(file)}.pending-snap`)
  if (!isFile(pending) || !before) return []
  const { withInlineSnapshots } = await import('./inline.js')
  const [old, next] = [before.toString(), after.toString()]
  const wanted = withInlineSnapshots(old, old, textIn(pending))
  return wanted !== old && withInlineSnapshots(old, next, textIn(pending)) === next ? [pending] : []
}
