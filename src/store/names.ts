// The files of output-dir.

export const RESULTS_FILE = 'results.json'
export const SUMMARY_FILE = 'summary.md'
export const HTML_FILE = 'report.html'
export const PATCH_FILE = 'accept.patch'
/** Holds each snapshot and new output that the patch touches, under its SHA-256. */
export const CONTENT_FOLDER = 'accept-data'
/** Not junit.xml, which the tests' own tools may write to the same folder. */
export const EXPORT_FILES = { junit: 'results.junit.xml', ctrf: 'results.ctrf.json', tap: 'results.export.tap' }

export const STORED_NAMES = [RESULTS_FILE, SUMMARY_FILE, HTML_FILE, PATCH_FILE, ...Object.values(EXPORT_FILES)]
