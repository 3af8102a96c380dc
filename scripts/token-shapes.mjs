// Writes src/text/token-shapes.json from the rules of gitleaks. It needs Go, and takes a version: v8.30.1, or latest.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parse } from 'smol-toml'

/** A scanner may raise a false alarm on these. A mask would wreck ordinary output, and withhold its snapshot. */
const UNFIT = [
  // Tests make their own, or use a sample key.
  /^(?:jwt|stripe)|-public-key$/,
  // These also match a hash, a strand of DNA, a part of a base64 picture, or `s.aMethodWithALongName`.
  /^(?:sourcegraph|square|aws)-access-token$|^clickhouse-|^vault-service-token$/,
  // These are a command or several lines, and not one word.
  /^curl-|^private-key$|^sidekiq-/,
]
// `dop_v1_…` and `(?:sk|rk)_…`. Without a fixed start, a search would try the rule at every word.
const FIXED_START = /^(?:\(\?:)?(?:[\w-]|\\\.){2}/
// What gitleaks wants after a token, such as a quote or the end of the text.
const ENDING = /(?:\(\?:\[[^\]]*\]\|(?:\\\\\[nr\]\|\$|\\z)(?:\|\\b)?\)|\\b)$/

/** Go's `(?i)` lasts to the end of its group. Tokens have their prefix in one case, so only classes need the other. */
function withBothCases(pattern) {
  if (!pattern.includes('(?i')) return pattern
  const otherCase = (range) => (range === range.toLowerCase() ? range.toUpperCase() : range.toLowerCase())
  const widened = (letters) => letters.replace(/[a-z]-[a-z]|[A-Z]-[A-Z]/g, (range) => range + otherCase(range))
  return pattern
    .replaceAll('(?i)', '')
    .replace(/\(\?-?i:/g, '(?:')
    .replace(/\[[^\]]*\]/g, widened)
}

function inJavaScript(regex) {
  const bare = withBothCases(regex.replaceAll('[:alnum:]', 'A-Za-z0-9')).replace(/^\\b/, '').replace(ENDING, '')
  const ungrouped = bare.replace(/^\((?!\?)(.*)\)$/, '$1').replace(/(?<!\\)\((?!\?)/g, '(?:')
  // On a huge word, a count without a bound overflows V8's stack.
  return ungrouped.replace(/\{(\d+),\}/g, '{$1,4000}')
}

const module = `github.com/zricethezav/gitleaks/v8@${process.argv[2] ?? 'latest'}`
const { Dir, Version } = JSON.parse(execFileSync('go', ['mod', 'download', '-json', module]))
const { rules } = parse(readFileSync(join(Dir, 'config/gitleaks.toml'), 'utf8'))
const shapes = rules
  .filter(({ id, regex, path }) => regex && !path && !UNFIT.some((name) => name.test(id)))
  .map(({ id, regex }) => [id, inJavaScript(regex)])
  .filter(([, pattern]) => FIXED_START.test(pattern))
const list = {
  source: `gitleaks ${Version}`,
  licence: readFileSync(join(Dir, 'LICENSE'), 'utf8').trim(),
  shapes: Object.fromEntries(shapes),
}
writeFileSync(resolve(import.meta.dirname, '../src/text/token-shapes.json'), `${JSON.stringify(list, null, 2)}\n`)
