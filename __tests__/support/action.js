// Starts dist/index.js as GitHub's runner does, and reads its log as the runner does.
import { join } from 'node:path'
import { load } from 'js-yaml'
import { runtimeToken } from './fake-artifacts.js'
import { HEAD, pullRequest, REPO, TOKEN } from './fake-github.js'
import { exec, folder, ROOT, read } from './project.js'
import { node24 } from './tools.js'

const { inputs: declared, outputs: declaredOutputs, runs } = load(read(ROOT, 'action.yml'))
const MERGE_COMMIT = 'f'.repeat(40)

const unescaped = (text) => text.replace(/%(0D|0A|3A|2C|25)/g, (code) => decodeURIComponent(code))

function commandsIn(log) {
  const commands = []
  let stoppedUntil
  for (const line of log.split(/\r\n|\r|\n/)) {
    const match = /^\s*::([\w-]+)(?: (.*?))?::(.*)$/s.exec(line) ?? /##\[([\w-]+)( [^\]]*)?\](.*)$/s.exec(line)
    if (!match) continue
    const [, name, properties, message] = match
    if (stoppedUntil) stoppedUntil = name === stoppedUntil ? undefined : stoppedUntil
    else if (name === 'stop-commands') stoppedUntil = message
    else {
      const pairs = (properties?.split(',') ?? []).map((pair) => pair.split(/=(.*)/s, 2).map(unescaped))
      commands.push({ name, message: unescaped(message), ...Object.fromEntries(pairs) })
    }
  }
  if (stoppedUntil) throw new Error('workflow commands were never resumed')
  return commands
}

export function startAction(hub, workspace, inputs, options = {}) {
  const { event = 'pull_request', payload, env, matrix = null, start = exec } = options
  const unknown = Object.keys(inputs).filter((name) => !declared[name])
  if (unknown.length > 0) throw new Error(`action.yml does not declare ${unknown}`)
  const expressions = { '${{ github.token }}': TOKEN, '${{ toJSON(matrix) }}': JSON.stringify(matrix, undefined, 2) }
  const inputEnv = Object.entries(declared).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    String(inputs[name] ?? expressions[input.default] ?? input.default ?? ''),
  ])
  const body = payload ?? (event === 'pull_request' ? { pull_request: pullRequest(7, HEAD) } : {})
  const temp = folder({ 'event.json': JSON.stringify(body), output: '', summary: '' })
  const running = start(node24(), [join(ROOT, runs.main)], {
    cwd: workspace,
    env: {
      ...Object.fromEntries(inputEnv),
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      GITHUB_API_URL: hub.apiUrl,
      GITHUB_SERVER_URL: hub.serverUrl,
      ACTIONS_RESULTS_URL: hub.url,
      ACTIONS_RUNTIME_TOKEN: runtimeToken(env?.GITHUB_RUN_ID ?? '100'),
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: join(temp, 'event.json'),
      GITHUB_OUTPUT: join(temp, 'output'),
      GITHUB_STEP_SUMMARY: join(temp, 'summary'),
      GITHUB_REPOSITORY: REPO,
      GITHUB_SHA: event === 'pull_request' ? MERGE_COMMIT : HEAD,
      GITHUB_WORKFLOW: 'CI',
      GITHUB_JOB: 'test',
      GITHUB_RUN_ID: '100',
      GITHUB_RUN_ATTEMPT: '1',
      GITHUB_WORKSPACE: workspace,
      RUNNER_TEMP: temp,
      RUNNER_TOOL_CACHE: join(temp, 'tools'),
      ...env,
    },
  })
  const done = running.then(({ code, stdout, stderr }) => {
    const commands = commandsIn(stdout + stderr)
    const pairs = [...read(temp, 'output').matchAll(/^([\w-]+)<<(\S+)\n([\s\S]*?)\n\2$/gm)].map(([, name, , value]) => [
      name,
      value,
    ])
    const undeclared = pairs.find(([name]) => !declaredOutputs[name])
    if (undeclared) throw new Error(`action.yml does not declare the output ${undeclared[0]}`)
    const named = (name) => commands.filter((command) => command.name === name)
    const outputs = Object.fromEntries(pairs)
    const [errors, warnings, notices] = ['error', 'warning', 'notice'].map(named)
    return { code, log: stdout + stderr, commands, errors, warnings, notices, outputs, summary: read(temp, 'summary') }
  })
  return Object.assign(done, { child: running.child })
}
