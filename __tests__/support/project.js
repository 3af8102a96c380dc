import { execFileSync, spawn } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { quote } from 'shlex'
import { afterFile } from './leftovers.js'
import { inShell } from './shell.js'

export const ROOT = resolve(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'dist/cli.js')

export function write(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 })
  }
  return dir
}

/** A temporary folder with these files. */
export function folder(files = {}, parent = tmpdir()) {
  const dir = realpathSync(mkdtempSync(join(parent, 'gg-test-')))
  afterFile(() => rmSync(dir, { recursive: true, force: true }))
  return write(dir, files)
}

const GIT_SETTINGS = [
  'user.name=test',
  'user.email=test@example.invalid',
  'core.autocrlf=false',
  'maintenance.auto=false',
]

/** Each command is git's arguments, as a shell would read them. */
export function gitInTurn(dir, ...commands) {
  return inShell(dir, commands.map((command) => `git -c ${GIT_SETTINGS.join(' -c ')} ${command}`).join(' && '))
}

export const git = (dir, ...args) => gitInTurn(dir, args.map(quote).join(' '))

/** What `git init` writes, less the sample hooks and a process. */
function initRepository(dir) {
  const config = '[core]\n\trepositoryformatversion = 0\n\tbare = false\n'
  write(join(dir, '.git'), { HEAD: 'ref: refs/heads/main\n', config })
  for (const name of ['objects', 'refs']) mkdirSync(join(dir, '.git', name))
}

export function commitAll(dir) {
  if (!existsSync(join(dir, '.git/HEAD'))) initRepository(dir)
  gitInTurn(dir, 'add --all', 'commit --quiet --allow-empty --message=start')
  return dir
}

export const repository = (files) => commitAll(folder(files))
export const read = (...path) => readFileSync(join(...path), 'utf8')

/** A copy of one of the suites whose output is recorded. */
export function sampleProject(name) {
  const dir = folder()
  cpSync(join(ROOT, '__tests__/fixtures/projects', name), dir, { recursive: true })
  return dir
}

/**
 * Without anything that could point a test at the real GitHub, when these tests themselves run there.
 * Extra certificates would only slow each Node's start.
 */
export function cleanEnv(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) =>
      !/^(GITHUB_|GH_|GITLAB_|GITEA_|FORGEJO_|GOLDGATE_TOKEN|CI_|ACTIONS_|RUNNER_|INPUT_|VITEST|NODE_ENV|NODE_EXTRA_CA_CERTS|NO_COLOR|FORCE_COLOR|CI$)/.test(
        name,
      ),
  )
  return { ...Object.fromEntries(kept), ...extra }
}

/** Runs a process without blocking the servers of this one. The promise has the `child`. */
export function exec(command, args, { cwd, env, input } = {}) {
  const child = spawn(command, args, { cwd, env: cleanEnv(env) })
  const chunks = { stdout: [], stderr: [] }
  child.stdout.on('data', (chunk) => chunks.stdout.push(chunk))
  child.stderr.on('data', (chunk) => chunks.stderr.push(chunk))
  child.stdin.on('error', () => {})
  // Left open unless there is input, so that a test that reads it would hang.
  if (input !== undefined) child.stdin.end(input)
  const done = new Promise((finish, fail) => {
    child.on('error', fail)
    child.on('close', (code) =>
      finish({ code, stdout: String(Buffer.concat(chunks.stdout)), stderr: String(Buffer.concat(chunks.stderr)) }),
    )
  })
  return Object.assign(done, { child })
}

export const cli = (cwd, args, { start = exec, ...options } = {}) =>
  start(process.execPath, [CLI, ...args], { cwd, ...options })

/** The CLI's JSON report, with its exit `code` and a way to look up a `test`. */
export async function report(cwd, [command, ...args], options) {
  const { code, stdout, stderr } = await cli(cwd, [command, '--reporter=json', ...args], options)
  if (!stdout) throw new Error(`exit ${code}: ${stderr}`)
  const parsed = JSON.parse(stdout)
  const test = (name, suite) => parsed.tests.find((found) => found.name === name && (!suite || found.suite === suite))
  return { ...parsed, code, stderr, test }
}

export async function until(condition, seconds = 60) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 20 * seconds) throw new Error(`never became true: ${condition}`)
    await sleep(50)
  }
}

/** A zombie that nobody has reaped yet does not count. */
export function isRunning(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid).trim()], { encoding: 'utf8' }).startsWith('Z')
  } catch {
    return false
  }
}
