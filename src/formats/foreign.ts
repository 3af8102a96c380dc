import type { Findings } from '../model/findings.js'
import { addNote } from '../model/results.js'
import type { JsonObject } from '../text/json.js'
import type { Source } from './format.js'

/** A file that is in none of our formats. */
interface Foreign {
  kind: string
  /** Whether it certainly holds no test results. */
  harmless?: boolean
  /** What it says, if that is a failure. */
  failure?: string
  /** The format that reads it, when another was asked for. */
  format?: string
}

const XML_ROOTS: Record<string, Foreign> = {
  project: { kind: 'a Maven or Ant project file', harmless: true },
  Project: { kind: 'an MSBuild project file', harmless: true },
  settings: { kind: 'a settings file', harmless: true },
  configuration: { kind: 'a configuration file', harmless: true },
  Configuration: { kind: 'a configuration file', harmless: true },
  beans: { kind: 'a Spring configuration', harmless: true },
  manifest: { kind: 'a manifest', harmless: true },
  resources: { kind: 'a resource file', harmless: true },
  phpunit: { kind: 'a PHPUnit configuration', harmless: true },
  coverage: { kind: 'a coverage report', harmless: true },
  checkstyle: { kind: 'a Checkstyle report', harmless: true },
  svg: { kind: 'an SVG image', harmless: true },
  html: { kind: 'a web page' },
  'test-run': { kind: 'an NUnit 3 report', format: 'nunit' },
  'test-suite': { kind: 'an NUnit 3 report', format: 'nunit' },
  'test-results': { kind: 'an NUnit 2 report', format: 'nunit' },
  TestRun: { kind: 'a TRX report', format: 'trx' },
  assemblies: { kind: 'an xUnit.net report', format: 'xunit' },
  testsuites: { kind: 'JUnit XML', format: 'junit' },
  testsuite: { kind: 'JUnit XML', format: 'junit' },
  'testng-results': { kind: 'a TestNG report' },
  TestLog: { kind: 'a Boost.Test log' },
  Site: { kind: "CTest's dashboard file" },
}

export function foreignXml(root: string, text: string): Foreign {
  if (root === 'failsafe-summary') {
    const isClean =
      /<errors[^>]*>\s*0\b/.test(text) &&
      /<failures[^>]*>\s*0\b/.test(text) &&
      !/timeout\W+true|result\W+255|<failureMessage[^>]*>\s*[^\s<]/.test(text)
    return isClean
      ? { kind: "Failsafe's summary", harmless: true }
      : { kind: "Failsafe's summary", failure: 'says that the integration tests failed or timed out' }
  }
  return Object.hasOwn(XML_ROOTS, root) ? (XML_ROOTS[root] as Foreign) : { kind: `XML with the root element <${root}>` }
}

export function foreignJson(document: JsonObject): Foreign {
  const has = (...keys: string[]): boolean => keys.some((key) => key in document)
  if (has('lockfileVersion', 'dependencies', 'devDependencies', 'scripts'))
    return { kind: 'an npm package file', harmless: true }
  if (has('compilerOptions')) return { kind: 'a TypeScript configuration', harmless: true }
  if (has('stats') && has('results')) return { kind: "Mochawesome's own JSON" }
  return { kind: `JSON with the keys ${Object.keys(document).slice(0, 5).join(', ')}` }
}

/** A wildcard may catch a pom.xml. Anything that might hold failures is a problem, though. */
export function reportForeign(
  { kind, harmless, format, failure }: Foreign,
  findings: Findings,
  { name, guessed }: Source,
): void {
  if (failure) {
    findings.problems.push({ message: `${name}, which is ${kind}, ${failure}.`, testsRan: true })
    return
  }
  if (harmless && guessed) {
    addNote(findings, `${name} was skipped: it seems to be ${kind}, not a test report.`)
    return
  }
  const cure = format
    ? `Set format to ${format}, or leave it as auto.`
    : harmless
      ? 'Name a test report instead.'
      : 'Have the tool write JUnit XML, or exclude the file with a ! pattern.'
  findings.problems.push({
    message: `${name} is not a test report that goldgate reads: it seems to be ${kind}. ${cure}`,
  })
}
