// The files of output-dir.

export const RESULTS_FILE = 'results.json'
export const SUMMARY_FILE = 'summary.md'
/** Not junit.xml, which the tests' own tools may write to the same folder. */
export const EXPORT_FILES = { junit: 'results.junit.xml', ctrf: 'results.ctrf.json', tap: 'results.export.tap' }

export const STORED_NAMES = [RESULTS_FILE, SUMMARY_FILE, ...Object.values(EXPORT_FILES)]
