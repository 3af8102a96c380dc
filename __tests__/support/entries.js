// A harness of shell scripts, whose snapshots are the entries of one file in Jest's format.
export const SNAP = '__snapshots__/all.snap'
const HEADER = '// Jest Snapshot v1\n'

export const snapFile = (values) =>
  HEADER +
  Object.entries(values)
    .map(([name, value]) => `\nexports[\`${name} 1\`] = \`${value}\`;\n`)
    .join('')

const SCRIPT = `line() { printf 'exports[\`%s 1\`] = \`%s\`;\\n' "$1" "$(sh "cases/$1")"; }
if [ -n "$1" ]; then { printf '${HEADER}'; for name in $(ls cases); do echo; line $name; done; } > ${SNAP}; exit; fi
echo 1..$(ls cases | wc -l)
for name in $(ls cases); do tr -d '\\r' < ${SNAP} | grep -qxF "$(line $name)" && echo "ok - $name" || echo "not ok - $name"; done
`

/** The files of a project whose tests had the `old` values, and now print the `next` ones. */
export const entryProject = (old, next) => ({
  'check.sh': SCRIPT,
  [SNAP]: snapFile(old),
  ...Object.fromEntries(Object.entries(next).map(([name, value]) => [`cases/${name}`, `echo ${value}`])),
})

export const ENTRY_INPUTS = { run: 'sh check.sh', update: 'sh check.sh bless' }
export const ENTRY_FLAGS = Object.entries(ENTRY_INPUTS).map(([name, value]) => `--${name}=${value}`)
