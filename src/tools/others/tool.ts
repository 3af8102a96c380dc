import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import type { Project, Tool } from '../tool.js'
import { APPROVED, MENTION, receivedAs, receivedChanges } from './received.js'

/** A file, what it must hold, and the settings for a project that has it. */
const SETTINGS: [file: string, holds: RegExp, settings: string][] = [
  ['pom.xml', /./, 'run to "mvn test -Dmaven.test.failure.ignore" and results to **/surefire-reports/TEST-*.xml'],
  ['gradlew', /./, 'run to "./gradlew test --continue" and results to **/build/test-results/**/*.xml'],
  ['deno.json', /./, 'run to "deno test --junit-path=results.xml" and results to results.xml'],
  ['deno.jsonc', /./, 'run to "deno test --junit-path=results.xml" and results to results.xml'],
  ['tox.ini', /^\[testenv/m, 'run to "tox"'],
  ['Makefile', /^test *:/m, 'run to "make test"'],
  ['Makefile', /^check *:/m, 'run to "make check"'],
]

function settingsFor({ cwd }: Project): string | undefined {
  const settings = SETTINGS.find(([file, holds]) => holds.test(textIn(join(cwd, file))))?.[2]
  return settings && `Set ${settings}.`
}

/** What is known of tools that have no runner, and are started by `run`: Maven, CTest, cram, lit and more. */
export const others: Tool = {
  advice: settingsFor,
  failures: {
    timeout: /TestTimedOutException|TimeoutException: .* timed out after|^timeout$/im,
    crash: /^(?:Segmentation fault|SEGFAULT|Subprocess aborted|Exception: )/,
  },
  stops: [
    [/^\[INFO\] .{1,200}\.\.+ SKIPPED$/m, 'Maven skipped modules after a failure. Add -Dmaven.test.failure.ignore.'],
  ],
  // Verify and ApprovalTests compare Till.received.txt with Till.verified.txt or Till.approved.txt.
  snapshotNames: APPROVED,
  outputFiles: { mention: MENTION, placeholders: APPROVED, find: receivedChanges },
  leftovers: /\.received\.\w+$|\.t\.err$|\.lit_test_times\.txt$/,
  settledBy: receivedAs,
  inlineSnapshot: /\[%expect/i,
}
