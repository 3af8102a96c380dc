#!/usr/bin/env node
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { gitHubService } from './hosts/github/service.js'
import { reportsToGitLab } from './hosts/gitlab/job.js'
import { gitLabService } from './hosts/gitlab/service.js'
import { clearEarlier } from './hosts/output-dir.js'
import { trusting } from './hosts/trust.js'
import { exitWhenFlushed, ignoreClosedPipes } from './process/streams.js'
import { tuneV8 } from './process/v8-tuning.js'

// Red until proven green, even if the event loop should drain early.
process.exitCode = 1
ignoreClosedPipes()
tuneV8()
// In a chunk of its own, it is compiled only once by a process that runs this file many times, as the tests' does.
const { runCli } = await import('./hosts/terminal/commands.js')
const argv = process.argv.slice(2)
const { env } = process
const jobsFolder = env.GITLAB_CI === 'true' ? env.CI_PROJECT_DIR : env.GITHUB_WORKSPACE
const code = await trusting(jobsFolder, env, () =>
  runCli(argv, {
    fetchRun: async (runId, root) => (await import('./hosts/github/fetch-run.js')).fetchRunReports(runId, root, env),
    findService: (around) => (reportsToGitLab(env, around.settings) ? gitLabService(around) : gitHubService(around)),
  }),
)
// Wrong usage ends the run before it has started, and an earlier report must not stand in for it.
if (code === 2) {
  const options = { 'output-dir': { type: 'string' }, 'working-directory': { type: 'string' } } as const
  const { values } = parseArgs({ args: argv, options, strict: false })
  const [folder, outputDir] = [values['working-directory'], values['output-dir']]
  if (typeof outputDir === 'string')
    clearEarlier(
      resolve(typeof folder === 'string' ? folder : '.'),
      outputDir,
      argv.map((word) => word.replace(/^--results=/, '')),
    )
}
await exitWhenFlushed(code)
