import { expandGlobs } from '../checkout/globs.js'
import { UsageError } from '../model/errors.js'
import type { Problem } from '../model/types.js'

/** The `tests` input for a project's own tool. A glob is expanded here. Anything else is the tool's way to name tests. */
export function targetsOf(patterns: readonly string[], cwd: string): { targets: string[]; problems: Problem[] } {
  const isGlob = (pattern: string): boolean =>
    pattern.startsWith('!') || (/[*?{]/.test(pattern) && !pattern.includes('::'))
  const globs = patterns.filter(isGlob)
  if (globs.length > 0 && globs.every((pattern) => pattern.startsWith('!')))
    throw new UsageError(
      "tests: ! only narrows a glob here. Add one, as in 'test/**/*.test.js', or use the tool's own flag in args.",
    )
  const { paths, problems } = expandGlobs('tests', globs, cwd)
  if (globs.length > 0 && paths.length + problems.length === 0)
    problems.push({ message: 'tests: every file that matches is excluded.' })
  return { targets: [...patterns.filter((pattern) => !isGlob(pattern)), ...paths], problems }
}
