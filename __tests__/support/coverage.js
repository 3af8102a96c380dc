import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { figuresOf } from '../../src/model/coverage.js'
import { commitAll, git, repository, write } from './project.js'
import { problemsOf } from './read.js'
import { report } from './resident.js'

export const PASS = 'echo 1..1; echo ok 1'

/** A source file of this many statements. */
export const steps = (length) => Array.from({ length }, (_, index) => `step(${index + 1})\n`).join('')

const each = (counts, format) => Object.entries(counts).map(format).join('')

/** `counts` say how often each line ran, as in `{ 1: 3, 2: 0 }`. */
export const lcov = (path, counts) => `SF:${path}\n${each(counts, (line) => `DA:${line}\n`)}end_of_record\n`

/** `files` are pairs of a path and its counts. */
export function cobertura(sources, files) {
  const lines = (counts) => each(counts, ([number, hits]) => `<line number="${number}" hits="${hits}"/>`)
  const classes = files.map(
    ([path, counts]) => `<class name="c" filename="${path}"><lines>${lines(counts)}</lines></class>`,
  )
  const folders = sources.map((source) => `<source>${source}</source>`)
  return `<coverage><sources>${folders.join('')}</sources><packages><package name="."><classes>${classes.join('')}</classes></package></packages></coverage>`
}

export function jacocoPackage(name, file, counts) {
  const lines = each(counts, ([number, hits]) => `<line nr="${number}" mi="${hits ? 0 : 1}" ci="${hits}"/>`)
  return `<package name="${name}"><sourcefile name="${file}">${lines}</sourcefile></package>`
}

/** Commits a change on top of origin/HEAD. A file whose content is null is removed. */
export function withChange(dir, after) {
  git(dir, 'update-ref', 'refs/remotes/origin/HEAD', 'HEAD')
  for (const [path, content] of Object.entries(after)) {
    if (content === null) rmSync(join(dir, path))
    else write(dir, { [path]: content })
  }
  return commitAll(dir)
}

export const changedRepository = (before, after) => withChange(repository(before), after)

/** The CLI's report, with its problems as one text and the coverage in brief. */
export async function measured(dir, args, options) {
  const found = await report(dir, args, options)
  const { changed, uncovered = [], unrun = [], unmeasured = [] } = found.coverage ? figuresOf(found.coverage) : {}
  return {
    ...found,
    said: problemsOf(found),
    paths: found.coverage?.files.map(({ path }) => path).sort() ?? [],
    share: changed && `${changed.hit} of ${changed.all}`,
    gaps: uncovered.map(({ file, line, last }) => `${file}:${line}${last > line ? `-${last}` : ''}`),
    unrun: unrun.map(({ file }) => file),
    unmeasured: unmeasured.map(({ file }) => file),
  }
}

/** Writes these coverage files, and reports on them. */
export function reportOn(dir, files, ...args) {
  write(dir, { 'r.tap': '1..1\nok 1\n', ...files })
  return measured(dir, ['report', 'r.tap', ...Object.keys(files).map((path) => `--coverage=${path}`), ...args])
}

export const gateOn = (dir, files, ...args) => reportOn(dir, files, '--min-coverage=80', ...args)
