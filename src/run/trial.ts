import { join } from 'node:path'
import { contentOf } from '../checkout/paths.js'
import type { Environment } from '../process/environment.js'
import { writeIn } from '../sandbox/write.js'
import { isText } from '../text/decode.js'
import type { Context, FileChange, Sandboxed, Trial, TrialEnd } from '../tools/context.js'
import { fromTools } from '../tools/table.js'

const SANDBOX_ENV: Environment = Object.assign({}, ...fromTools(({ trialEnv }) => trialEnv?.always))

/** Starts a trial's tests, once `place` has its files. */
export type Starter = (trial: Trial, place: Context) => Promise<TrialEnd>

/**
 * Runs trials one after another, for every runner. The place is a sandbox. Only trials that replace no file and
 * have none rewritten can do without one, and those run where the tests did, on the same build.
 */
export class Trials {
  readonly place: Context
  /** What gives the checkout's bytes back to each file that is otherwise here. */
  private readonly originals = new Map<string, FileChange>()

  constructor(
    place: Context,
    private readonly start: Starter,
  ) {
    this.place = { ...(isSandboxed(place) ? withSandboxEnv(place) : place), isTrial: true }
  }

  async run(trial: Trial): Promise<TrialEnd> {
    const { files = [] } = trial
    this.putBackLater(files)
    const wanted = new Map([...this.originals, ...files.map((file) => [file.path, file] as const)])
    for (const file of wanted.values()) this.write(file)
    const start = (): Promise<TrialEnd> => this.start(trial, this.place)
    return this.place.log.aside?.(start) ?? start()
  }

  /** For what an update has written, which the next trial must not see. */
  putBackLater(changes: readonly FileChange[]): void {
    for (const { path, before } of changes)
      if (!this.originals.has(path)) this.originals.set(path, { path, after: before })
  }

  private write({ path, after: content, isExecutable }: FileChange): void {
    const { place } = this
    if (!isSandboxed(place)) throw new Error(`there is no sandbox in which to replace ${path}`)
    const file = join(place.root, path)
    const current = contentOf(file)
    // A new time would have a build make it again.
    if (content && current && place.sandbox.outwardFile(current)?.equals(content)) return
    const text = content && isText(content) ? content.toString() : ''
    const moved = place.sandbox.inward(text)
    writeIn(place, file, moved === text ? content : moved, isExecutable)
  }
}

export const isSandboxed = (place: Context): place is Sandboxed => place.sandbox !== undefined

function withSandboxEnv(place: Sandboxed): Sandboxed {
  const variables = (env: Environment): Environment => ({ ...place.sandbox.variables(env), ...SANDBOX_ENV })
  return { ...place, env: { ...place.env, ...SANDBOX_ENV }, sandbox: { ...place.sandbox, variables } }
}
