// Runs in Playwright's process. It writes what its JSON reporter would, as far as goldgate reads that.

export interface Failure {
  message?: string
  value?: string
  stack?: string
  location?: { file: string; line: number }
  cause?: Failure
}

export interface Attempt {
  status: string
  duration: number
  errors: Failure[]
  stdout: (string | Buffer)[]
  attachments: { name: string; path?: string }[]
}

export interface Case {
  title: string
  location: { file: string; line: number }
  expectedStatus: string
  results: Attempt[]
  outcome(): string
}

/** The root, a project, a file or a group. */
export interface Group {
  title: string
  location?: { file: string }
  suites: Group[]
  tests: Case[]
  allTests(): Case[]
  project(): { name: string; dependencies: string[]; teardown?: string }
}

/** A file's tests in one project. */
export function suiteOf(group: Group, projectName: string, file = group.location?.file): object {
  const specs = group.tests.map((test) => ({
    title: test.title,
    ...test.location,
    tests: [
      { projectName, expectedStatus: test.expectedStatus, status: test.outcome(), results: test.results.map(resultOf) },
    ],
  }))
  return { title: group.title, file, specs, suites: group.suites.map((inner) => suiteOf(inner, projectName, file)) }
}

function resultOf({ status, duration, errors, stdout, attachments }: Attempt): object {
  return {
    status,
    duration,
    errors: errors.map(errorOf),
    stdout: stdout.map(String).flatMap((text) => (/writing actual|is generated at/.test(text) ? { text } : [])),
    attachments: attachments.map(({ name, path }) => ({ name, path })),
  }
}

export const errorOf = (failure: Failure): object => ({ message: textOf(failure), location: failure.location })

function textOf({ message, value = '', stack = '', cause }: Failure): string {
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line))
  return [message ?? value, ...frames, ...(cause ? [`Caused by: ${textOf(cause)}`] : [])].join('\n')
}
