import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { folder, read, repository, until, write } from './project.js'

/** The variables of a job whose checkout is its own. */
export const JOB = { CI: 'true', GITLAB_CI: 'true' }

/** A place for a command to wait. `command` returns at once if the shell test `unless` holds. */
export function stop(unless = 'false') {
  const dir = folder()
  const wait = `for _ in $(seq 6000); do [ -e ${dir}/open ] && break; sleep 0.05; done`
  write(dir, { wait: `${unless} && exit 0\necho $$ > ${dir}/pid; echo >> ${dir}/reached\n${wait}\n` })
  return {
    command: `sh ${dir}/wait`,
    arrivals: () => (existsSync(join(dir, 'reached')) ? read(dir, 'reached').length : 0),
    reached: (seconds) => until(() => existsSync(join(dir, 'reached')), seconds),
    pid: () => read(dir, 'pid'),
    open: () => write(dir, { open: '' }),
    close() {
      for (const name of ['open', 'reached']) rmSync(join(dir, name), { force: true })
    },
  }
}

/** A project with one test, which wants `new` in the file `golden`. */
export function goldenProject(golden = 'a.golden', files = {}) {
  const check = `echo 1..1; if [ "$(cat ${golden})" = new ]; then echo 'ok 1 - a'; else echo 'not ok 1 - a'; exit 1; fi`
  return repository({ 'check.sh': check, [golden]: 'old\n', notes: 'one\n', ...files })
}

export const updating = (command) => ['--run=sh check.sh', `--update=${command}`]

/** When each file and folder was last written, in .git too. Whatever writes or restores one changes this. */
export function changeTimes(dir) {
  const paths = readdirSync(dir, { recursive: true }).filter((path) => !/^\.git\/objects\/.+/.test(path))
  return Object.fromEntries(['.', ...paths].map((path) => [path, lstatSync(join(dir, path)).ctimeMs]))
}
