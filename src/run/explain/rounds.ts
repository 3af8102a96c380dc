import type { Log } from '../../process/log.js'
import { withTimeout } from '../../process/run.js'
import type { Rule } from '../../review/types.js'
import { count, duration, number } from '../../text/words.js'
import type { Sandboxed } from '../../tools/context.js'
import type { Example } from './examples.js'
import type { Lab } from './lab.js'
import {
  type HunkSet,
  indicesIn,
  type NextTrial,
  nextStep,
  type SearchEnd,
  type SearchSpace,
  smallestUndoing,
} from './search.js'

/** Without some hunks, a program may never end. A trial gets this many times as long as the slowest that has ended. */
const PATIENCE = 5
const MIN_SECONDS = 10
/** Until one has rebuilt the project, it gets this share of the whole time. */
const FIRST_SHARE = 1 / 3

/** Output that only now and then differs may seem to have a cause. Each trial with nothing undone can show that up. */
const MIN_CONTROLS = 2
const MAX_CONTROLS = 5
/** The user's own run and its proof take up to four runs, and a short search then stays within 16. */
const FEW_RUNS = 12

/** Decides on one trial after another, until every example has its answer or the time is up. */
export class Rounds {
  private trials = 0
  private readonly startedMs = Date.now()
  private readonly controlled = new Set<Example>()
  /** Of the trials that have undone something, and have given evidence. */
  private slowestSeconds?: number
  private isSearched = false
  /** The common edits that have a cause. */
  private readonly explained = new Set<Rule | undefined>()

  constructor(
    private readonly lab: Lab,
    private readonly examples: readonly Example[],
    private readonly space: SearchSpace,
    private readonly options: { seconds: number; isVerbose: boolean },
  ) {}

  /** `isCheckout` if the place is a job's own checkout, whose later steps use what the last trial has built. */
  async runIn(place: Sandboxed, isCheckout: boolean): Promise<object> {
    place.sandbox.distrustPrograms?.()
    await this.control(
      this.examples.filter(({ isSpare }) => !isSpare),
      place,
    )
    const told = new Set(this.examples.flatMap(({ change, sightings }) => (sightings[0]?.sight ? change : [])))
    await this.control(
      this.examples.filter(({ isSpare, change }) => isSpare && !told.has(change)),
      place,
    )
    const seen = this.examples.filter(isSeen)
    const controls = this.trials
    try {
      let open = this.openAmong(seen)
      while (open.length > 0 && this.hasTime(place)) {
        await this.attempt(open, place)
        open = this.openAmong(open.map(({ example }) => example))
      }
      this.isSearched = open.length === 0
    } finally {
      if (this.trials > controls) await this.checkAgain(seen, place, isCheckout)
    }
    await place.log.group(
      `Looked for causes in ${count(this.trials, 'trial')}, for ${duration(Date.now() - this.startedMs)}`,
      async () => {},
    )
    return {}
  }

  /** Undefined for a spare example that was not needed. */
  endOf(example: Example): SearchEnd | undefined {
    const { sightings, isSpare } = example
    const control = sightings[0]?.sight
    if (!control) return isSpare ? undefined : { kind: this.controlled.has(example) ? 'unseen' : 'unfinished' }
    if (control !== 'present') return { kind: 'unsteady' }
    const step = nextStep(sightings, this.space)
    if ('kind' in step) return step
    return this.isSearched ? { kind: 'unknown' } : { kind: 'unfinished', hunks: smallestUndoing(sightings) }
  }

  private async control(examples: Example[], place: Sandboxed): Promise<void> {
    await this.lab.control(examples, (title, work) => this.timed(title, this.secondsLeft(), place, work))
    if (this.hasTime(place)) for (const example of examples) this.controlled.add(example)
  }

  /** With nothing undone, the symptoms must be back, every time. That also builds the project as it was. */
  private async checkAgain(examples: Example[], place: Sandboxed, isCheckout: boolean): Promise<void> {
    const fewestControls = (): number =>
      Math.min(...examples.map(({ sightings }) => sightings.filter(({ undone }) => undone === 0n).length))
    const isDue = (): boolean => fewestControls() < (this.lab.runs < FEW_RUNS ? MAX_CONTROLS : MIN_CONTROLS)
    if (isCheckout) await this.record(0n, examples, undefined, place, true)
    while (isDue() && this.hasTime(place)) await this.record(0n, examples, this.secondsLeft(), place, true)
  }

  private secondsLeft = (): number => this.options.seconds - (Date.now() - this.startedMs) / 1000
  private hasTime = ({ signal }: Sandboxed): boolean => !signal.aborted && this.secondsLeft() > 0

  private openAmong(examples: readonly Example[]): (NextTrial & { example: Example })[] {
    const steps = examples.map((example) => ({ example, step: nextStep(example.sightings, this.space, example.guess) }))
    for (const { example, step } of steps) {
      const rule = example.symptom.edit?.rule
      if (rule && 'kind' in step && step.kind === 'cause') this.explained.add(rule)
    }
    // A second example of one edit is worth only the quick search.
    return steps.flatMap(({ example, step }) =>
      'kind' in step || (step.stage > 1 && this.explained.has(example.symptom.edit?.rule)) ? [] : { ...step, example },
    )
  }

  /** Flags come first among the examples, and so among moves that are as promising. */
  private async attempt(open: (NextTrial & { example: Example })[], place: Sandboxed): Promise<void> {
    const { undone, stage } = open.reduce((best, move) => (move.stage < best.stage ? move : best))
    const patience = this.slowestSeconds ? PATIENCE * this.slowestSeconds : FIRST_SHARE * this.options.seconds
    const seconds = Math.min(this.secondsLeft(), Math.max(MIN_SECONDS, patience))
    await this.record(
      undone,
      open.map(({ example }) => example),
      seconds,
      place,
      stage === 0,
    )
  }

  private async record(
    undone: HunkSet,
    examples: Example[],
    seconds: number | undefined,
    place: Sandboxed,
    isExact: boolean,
  ): Promise<void> {
    const [amount, total] = [undone, this.space.all].map((set) => indicesIn(set).length) as [number, number]
    const title =
      amount === 0
        ? 'nothing undone'
        : `${number(amount)} of ${count(total, 'hunk')} undone, ${count(examples.length, 'edit')} to explain`
    const startedMs = Date.now()
    const sights = await this.timed(title, seconds, place, (own) => this.lab.look(undone, examples, own, isExact))
    // A trial that hung is no evidence. One that the deadline has cut short was never run.
    if (!sights && !this.hasTime(place)) return
    for (const example of examples) example.sightings.push({ undone, sight: sights?.get(example) })
    if (examples.some((example) => sights?.get(example)))
      this.slowestSeconds = Math.max(this.slowestSeconds ?? 0, (Date.now() - startedMs) / 1000)
  }

  private async timed<T>(
    title: string,
    seconds: number | undefined,
    place: Sandboxed,
    work: (place: Sandboxed) => Promise<T>,
  ): Promise<T | undefined> {
    if (place.signal.aborted || (seconds ?? 1) <= 0) return undefined
    const { log } = place
    // Most trials fail, and a CI service would make annotations of what they print.
    const quiet: Log = {
      group: (_, inner) => inner(),
      output: (text) => this.options.isVerbose && log.output(text),
      progress: log.progress,
      warn: () => {},
    }
    return log.group(`Find causes, trial ${++this.trials}: ${title}`, () =>
      withTimeout(place.signal, seconds, async (signal) => {
        const result = await work({ ...place, signal, log: quiet })
        return signal.aborted ? undefined : result
      }),
    )
  }
}

const isSeen = ({ sightings }: Example): boolean => sightings[0]?.sight === 'present'
