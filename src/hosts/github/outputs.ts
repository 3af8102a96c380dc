export const OUTPUTS = {
  conclusion: 'success or failure.',
  total: 'The number of tests.',
  passed: 'Tests that passed, flaky ones and passing todo tests included.',
  failed: 'Tests that failed.',
  skipped: 'Tests that were skipped.',
  todo: 'Tests that failed and are allowed to.',
  flaky: 'Tests that passed on a retry.',
  'new-failures': 'Failed tests that did not fail in the baseline. Without one, all of them.',
  coverage: 'The percentage of the changed lines that ran. Empty when none can be measured.',
  'results-file': 'The path of results.json.',
  'summary-file': 'The path of summary.md.',
  'patch-file': 'The path of accept.patch. Empty when there is nothing to accept.',
  'report-url':
    'The address at which report.html opens in the browser, or else that of the zip that holds it. Empty when nothing was uploaded.',
  'comment-url': 'The address of the comment. Empty when there is none.',
}

export type OutputName = keyof typeof OUTPUTS
