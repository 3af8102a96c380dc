import { join } from 'node:path'
import { folder, read, repository, write } from './project.js'
import { cli } from './resident.js'

/** The changes that `goldgate explain` lists, with its exit `code` and its `log`. */
export async function explained(dir, args, options) {
  const { code, stdout, stderr } = await cli(dir, ['explain', ...args, '--reporter=changes'], options)
  if (!stdout) throw new Error(`exit ${code}: ${stderr}`)
  const { changes } = JSON.parse(stdout)
  const withText = (text) => changes.find(({ example }) => example.includes(text))
  const causesOf = (text) => withText(text).causes.map(({ file, line }) => `${file}:${line}`)
  return { code, log: stderr, changes, withText, causesOf }
}

/** Lines of a program, each with a blank line below, so that each edited one is a hunk. The nth is on line 2n + 1. */
export const spaced = (lines) => lines.map((line) => `${line}\n\n`).join('')

/**
 * A Turnt suite on prog.sh, which each test calls as a function. Its snapshots are those of the program `before`,
 * which is committed. `ran` lists the tests that have started since.
 */
export async function shellProject(before, tests, files = {}) {
  const log = join(folder({ ran: '' }), 'ran')
  const dir = repository({
    'turnt.toml': `command = "echo {base} >> ${log}; sh -euc '. ./prog.sh; . ./{filename}'"\n`,
    'prog.sh': before,
    ...Object.fromEntries(Object.entries(tests).map(([name, text]) => [`${name}.t`, `${text}\n`])),
    ...files,
  })
  const save = () => cli(dir, ['run', '--save', '--update=none', '*.t'])
  await save()
  const forget = () => write(join(log, '..'), { ran: '' })
  forget()
  return { dir, save, forget, ran: () => read(log).split('\n').filter(Boolean) }
}
