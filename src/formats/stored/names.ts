import { closeSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { isFile } from '../../checkout/paths.js'

// The files of output-dir.

export const RESULTS_FILE = 'results.json'
export const SUMMARY_FILE = 'summary.md'
export const HTML_FILE = 'report.html'
export const PATCH_FILE = 'accept.patch'
/** Holds each snapshot and new output that the patch touches, under its SHA-256. */
export const CONTENT_FOLDER = 'accept-data'
/** Not junit.xml, which the tests' own tools may write to the same folder. */
export const EXPORT_FILES = {
  junit: 'results.junit.xml',
  ctrf: 'results.ctrf.json',
  tap: 'results.export.tap',
  codequality: 'results.codequality.json',
}

/** How each file starts. Other tools write files of the same names, so the name alone proves nothing. */
const OPENINGS: Record<string, RegExp> = {
  [RESULTS_FILE]: /^\{\s*"version": ?\d+,\s*"name": ?".*",\s*"conclusion": ?"(?:success|failure)"/,
  [SUMMARY_FILE]: /^<h3>(?:❌|⚠️|✅|🔍) .*: .*\d.*<\/h3>\n/u,
  [HTML_FILE]:
    /^<!doctype html>\n<html lang="en">\n[\s\S]{0,200}content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-/,
  [PATCH_FILE]: /^diff --git .*\n(?:(?:new|deleted) file mode 100644\n)?index [0-9a-f]{40}\.\.[0-9a-f]{40}\n/,
  [EXPORT_FILES.junit]: /^<\?xml [^>]*>\n<testsuites name="[^"]*" tests="\d+" failures="\d+" errors="\d+">\n/,
  [EXPORT_FILES.ctrf]: /^\{"reportFormat":"CTRF","specVersion":"[^"]*","generatedBy":"goldgate"/,
  [EXPORT_FILES.tap]: /^TAP version 14\n1\.\.\d+\n/,
  [EXPORT_FILES.codequality]: /^\[\n(?:\]\n$|\{"check_name":"goldgate\/)/,
}

export const STORED_NAMES = Object.keys(OPENINGS)

/** Whether goldgate wrote this file. */
export function isOwnFile(file: string): boolean {
  const name = basename(file)
  if (!STORED_NAMES.includes(name) || !isFile(file)) return false
  const head = Buffer.alloc(16 * 1024)
  try {
    const descriptor = openSync(file, 'r')
    const length = readSync(descriptor, head)
    closeSync(descriptor)
    return OPENINGS[name]?.test(head.toString('utf8', 0, length)) === true
  } catch {
    return false
  }
}
