import { appendFileSync, mkdirSync, mkdtempSync, openSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import type { Hearing } from './api.js'
import { joining, leaving, setVariables } from './environment.js'
import { type End, PROGRESS_FILE, type Progress, RUN_FILES, RUNS_FOLDER, type Session, type Start } from './protocol.js'

/** This process as it began, before a tool or its wrapper changed anything. */
export interface Origin {
  command: string[]
  cwd: string
  env: Record<string, string | undefined>
}

type Run = Pick<Start, 'tool' | 'flags' | 'program'>

/** Records the runs of test tools in this process. */
export class Recorder {
  isBusy = false
  /** The latest run, which gets the output and the exit code. */
  private latest?: { folder: string; output: number; stdout: number }

  constructor(
    private readonly folder: string,
    private readonly session: Session,
    private readonly origin: Origin,
  ) {}

  get hasHeard(): boolean {
    return this.latest !== undefined
  }

  begin(run: Run): Hearing {
    if (this.latest) this.end(undefined)
    else this.watchProcess()
    mkdirSync(join(this.folder, RUNS_FOLDER), { recursive: true })
    const folder = mkdtempSync(join(this.folder, RUNS_FOLDER, 'run-'))
    const start: Start = { ...run, ...this.origin, env: this.variables(), time: Date.now() }
    writeFileSync(join(folder, RUN_FILES.start), JSON.stringify(start))
    const open = (name: string): number => openSync(join(folder, name), 'a')
    this.latest = { folder, output: open(RUN_FILES.output), stdout: open(RUN_FILES.stdout) }
    this.isBusy = true
    setVariables(process.env, leaving(process.env, this.folder, this.session.setup))
    const reportFile = join(folder, RUN_FILES.report)
    const tell = (step: Progress): void => appendFileSync(join(this.folder, PROGRESS_FILE), `${JSON.stringify(step)}\n`)
    return {
      reportFile,
      write: (text) => appendFileSync(reportFile, text),
      refuse: (input) => appendFileSync(join(folder, RUN_FILES.refused), `${input}\n`),
      remark: (remark) => appendFileSync(join(folder, RUN_FILES.remarks), `${JSON.stringify(remark)}\n`),
      mismatch: (own) => appendFileSync(join(folder, RUN_FILES.mismatches), `${JSON.stringify(own)}\n`),
      progress: this.session.showsProgress ? tell : undefined,
      finish: () => {
        this.isBusy = false
        setVariables(process.env, joining(process.env, this.folder, this.session.setup))
      },
    }
  }

  private variables(): Start['env'] {
    // Loaded here, since most processes are no tool and would only start slower.
    const { createHash } = require('node:crypto') as typeof import('node:crypto')
    const env = { ...this.origin.env }
    setVariables(env, leaving(env, this.folder, this.session.setup))
    const recorded: Start['env'] = {}
    for (const [name, value = ''] of Object.entries(env)) {
      const isInherited = createHash('sha256').update(value).digest('hex') === this.session.inherited[name]
      recorded[name] = isInherited || value
    }
    return recorded
  }

  private watchProcess(): void {
    this.copyOutput(process.stdout)
    this.copyOutput(process.stderr)
    // Tools set their code in a listener of their own, which may also end the process on the spot.
    process.prependListener('exit', (code) => this.end(code))
    const last = (code: number): void => this.end(Number(process.exitCode ?? code))
    process.on('exit', last)
    process.on('newListener', (event: string, listener: unknown) => {
      if (event === 'exit' && listener !== last) queueMicrotask(() => process.off('exit', last).on('exit', last))
    })
  }

  private copyOutput(stream: NodeJS.WriteStream): void {
    const write = stream.write.bind(stream) as (...parts: unknown[]) => boolean
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const hasRoom = write(chunk, ...rest)
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk
      if (this.latest) writeSync(this.latest.output, bytes)
      if (this.latest && stream === process.stdout) writeSync(this.latest.stdout, bytes)
      return hasRoom
    }
  }

  private end(code: number | undefined): void {
    const end: End = { time: Date.now(), code }
    try {
      if (this.latest) writeFileSync(join(this.latest.folder, RUN_FILES.end), JSON.stringify(end))
    } catch {
      // The process has outlived goldgate.
    }
  }
}
