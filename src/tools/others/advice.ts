import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import type { Project } from '../tool.js'

/** A file, what it must hold, and the settings for a project that has it. */
const RECIPES: [file: string, holds: RegExp, settings: string][] = [
  ['pom.xml', /./, 'run to "mvn test -Dmaven.test.failure.ignore" and results to **/surefire-reports/TEST-*.xml'],
  ['gradlew', /./, 'run to "./gradlew test --continue" and results to **/build/test-results/**/*.xml'],
  ['deno.json', /./, 'run to "deno test --junit-path=results.xml" and results to results.xml'],
  ['deno.jsonc', /./, 'run to "deno test --junit-path=results.xml" and results to results.xml'],
  ['tox.ini', /^\[testenv/m, 'run to "tox"'],
  ['Makefile', /^test *:/m, 'run to "make test"'],
  ['Makefile', /^check *:/m, 'run to "make check"'],
]

export function recipeFor({ cwd }: Project): string | undefined {
  const settings = RECIPES.find(([file, holds]) => holds.test(textIn(join(cwd, file))))?.[2]
  return settings && `Set ${settings}.`
}
