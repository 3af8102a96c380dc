// Tells a flag that rewrites snapshots by its name and its help. A wrong one may change what no sandbox holds, while a
// missed one only costs the patch, so a doubt means no.

const oneOf = (...lists: string[]): string => `(?:${lists.join(' ').replaceAll(' ', '|')})`
const word = (...lists: string[]): string => `(?<![a-z])${oneOf(...lists)}(?![a-z])`

const UPDATE = 'updat(?:es?|ed|ing) re-?gen(?:erate[sd]?)? re-?writ(?:es?|ten) overwrit(?:es?|ten) bless rebaseline'
const RENEW = 'refresh(?:es|ed)? accepts? approves? re-?records? re-?creates?'
/** These are said of a heap's snapshot and of test inputs too, so they count only with `GOLDEN`. */
const WRITE = 'writes? generates? gen creates? saves? stores? records? resets? replaces?'
const GOLDEN = 'gold(?:ens?)? expect(?:ed|ations?)? baselines? snapshot.files? regtest'
const STORED = `snap(?:shot)?s? test.?data fixtures? testscripts? txtar approved (?:new|current|actual).outputs?
  (?:reference|regression|test|output).(?:files?|data|outputs?|images?|results?|scripts?|cases?)`.replace(/\s+/g, ' ')
/** Enough for a flag that is called just `update`. */
const VAGUE = 'files? values? wanted outputs? results? tests? scripts? examples? json ya?ml txt md'

/** What else is updated. A flag with "golden" in its name only has golden files of such a thing. */
const OTHER_THING = word(
  'databases? dbs? migrations? dependenc(?:y|ies) deps lock.?files? go.mod go.sum vendor(?:ed)? caches? benchmarks?',
  'vms? volumes?',
)
const ELSEWHERE = word(
  'network internet online remote live upstream production staging cloud buckets? s3 aws cassettes? vcr',
  '(?:re-?)?(?:down|up)load[a-z]* (?:re-?)?fetch[a-z]* publish[a-z]* deploy[a-z]* push[a-z]* interactive(?:ly)? prompts?',
  '(?:from|against|on|to|by|using|via|calling).(?:[a-z]+.){0,3}(?:apis?|servers?|services?|clusters?|urls?|https?)',
)
/** no-update, update-dry-run, fail-on-update */
const HEDGE = word('no not skip disable dry check verify fail allow only missing unused')
/** As in "write a diff against the golden file", where the golden file is not what is written. */
const ASIDE = word(
  'against from for when if unless beside next about on of.(?:the.)?(?:unused|old) diffs? reports? logs?',
)

const SIGN = '[-_.]?'
const VERB = oneOf(UPDATE, RENEW)
const NOUN = oneOf(GOLDEN, STORED)
const named = (pattern: string): string => String.raw`(?:[a-z]+\.|force${SIGN})?${pattern}(?:${SIGN}(?:all|files?))?\n`
const joined = (verb: string, noun: string): string => oneOf(verb + SIGN + noun, noun + SIGN + verb)
const GAP = `(?: (?!${ASIDE}|${HEDGE})[^ ,;]+){0,6}? [^ ]*?`
// "If true, " and "set to "
const LEAD = `.*\\n(?:(?:if|when|instead of) (?:(?!${HEDGE})[^,]){1,40}, |(?:whether|set|set this|pass|true) to |(?:if|when) (?:set|true) |force |automatically )?`

const WAYS = [
  // update-golden, snapshot-update, writeGoldens, golden.update
  named(oneOf(joined(VERB, NOUN), joined(oneOf(WRITE), oneOf(GOLDEN)))),
  // update, unless its help has words and none of them fits
  `${named(oneOf(UPDATE))}(?:.*${word(GOLDEN, STORED, VAGUE)}|(?:${VERB}|[^a-z])*$)`,
  // u, "update the golden files"
  `${LEAD}${VERB}${GAP}${word(GOLDEN, STORED)}`,
  `${LEAD}(?:\\(re\\)|re-?)?${oneOf(WRITE)}${GAP}${word(GOLDEN)}`,
  // "golden files will be updated"
  `${LEAD}(?:the )?${NOUN}(?: [a-z]+)? (?:are|will be|should be) ${VERB}`,
]

const VETO = String.raw`[\s\S]*${ELSEWHERE}|(?!.*golden)[\s\S]*${OTHER_THING}|.*${HEDGE}`

/** Matches a name without its dashes, a line end, and the help on one line. Python's `re` reads it too. */
export const UPDATE_FLAG: RegExp = new RegExp(`^(?!${VETO})(?:${WAYS.join('|')})`, 'i')

export const isUpdateFlag = (name: string, help = ''): boolean =>
  UPDATE_FLAG.test(`${name}\n${help.replace(/\s+/g, ' ').trim()}`)
