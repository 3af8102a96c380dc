import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Ear } from '../../listener/ear.js'
import { withMore, withoutTargets } from '../../listener/words.js'
import { reportOf, type State } from './report.js'

// A --reporter flag would take the place of the configured reporters. So the listener reads Vitest's own state.

/** A test file, as `[project, path]` before Vitest 2.1. */
type Specification = { moduleId?: string; 1?: string }

interface Vitest {
  config: Record<string, unknown> & { snapshotOptions: { updateSnapshot: string }; coverage: { enabled: boolean } }
  state: State
  start(filters?: string[]): Promise<unknown>
  runFiles(files: Specification[], ...rest: unknown[]): Promise<unknown>
}

const OWN_PROGRAM = /\/vitest\/(?:vitest\.mjs|dist\/cli\.js)$/
const NOT_FOR_RERUNS = /^(?:run|watch|dev|-u|-w|--(?:run|watch|update|coverage))(?:=|$)/

export function listen(ear: Ear): void {
  if (!OWN_PROGRAM.test(ear.program)) return
  const words = process.argv.slice(2)
  const { args, jobs } = ear.orders
  const hasJobs = [...words, ...args].some((word) => /^--max-?workers/i.test(word))
  const workers = jobs && !hasJobs ? [`--maxWorkers=${jobs}`] : []
  process.argv.splice(2, words.length, ...withMore(words, [...workers, ...args]))
  const hear = (vitest: Vitest, filters: string[] = []): void => {
    const hearing = ear.begin({
      program: ear.wrapperUnless(OWN_PROGRAM),
      flags: withoutTargets(words, filters).filter((word) => !NOT_FOR_RERUNS.test(word)),
    })
    if (jobs && hasJobs) hearing.refuse('jobs')
    obey(vitest, ear)
    process.on('exit', () => hearing.write(JSON.stringify(reportOf(vitest.state))))
  }
  ear.beforeProgram(() => catchStart(join(ear.program.replace(OWN_PROGRAM, ''), 'vitest/dist'), ear, hear))
}

async function catchStart(dist: string, ear: Ear, hear: (vitest: Vitest, filters?: string[]) => void): Promise<void> {
  const load = (file: string): Promise<Record<string, { name?: string; prototype: unknown } | undefined>> =>
    import(pathToFileURL(join(dist, file)).href)
  // The package exports the class only as a type.
  const chunks = existsSync(join(dist, 'chunks')) ? readdirSync(join(dist, 'chunks')) : []
  const chunk = chunks.find((name) => name.startsWith('cli-api.'))
  const exported = chunk ? Object.values(await load(`chunks/${chunk}`)) : []
  const prototype = exported.find((value) => value?.name === 'Vitest')?.prototype as Vitest | undefined
  if (prototype) {
    const start = prototype.start
    prototype.start = function (filters) {
      if (ear.isBusy()) return start.call(this, filters)
      hear(this, filters)
      const { replaces, targets } = ear.orders
      return start.call(this, replaces && targets.length > 0 ? targets : filters)
    }
    return
  }
  // Older versions hide the class altogether, but hand its instance to each reporter.
  for (const reporter of Object.values(await load('reporters.js'))) {
    const own = reporter?.prototype as { onInit?(vitest: Vitest): unknown } | undefined
    const onInit = own?.onInit
    if (!own || !onInit) continue
    own.onInit = function (vitest) {
      if (!ear.isBusy()) hear(vitest)
      return onInit.call(this, vitest)
    }
  }
}

function obey(vitest: Vitest, ear: Ear): void {
  const { config, runFiles } = vitest
  const { isPassive, shard, again } = ear.orders
  config.watch = false
  // Outside CI a missing snapshot is written, and its test passes.
  if (!isPassive || again) config.snapshotOptions.updateSnapshot = again?.update ? 'all' : 'none'
  if (ear.mayBeEmpty) config.passWithNoTests = true
  if (shard) config.shard = shard
  if (again?.files) config.shard = undefined
  if (again) config.coverage.enabled = false
  vitest.runFiles = (files, ...rest) => {
    const selected = files.filter((file) => ear.selects(file.moduleId ?? file[1] ?? ''))
    return runFiles.call(vitest, selected, ...rest)
  }
}
