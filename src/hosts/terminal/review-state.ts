import { type AcceptPlan, snapshotCount } from '../../accept/plan.js'
import { choiceSections, choiceTitle, type Section } from '../../render/choice.js'
import { painter } from '../../render/terminal/paint.js'
import type { Choice, Offered } from '../../review/choices.js'
import type { Change } from '../../review/types.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count } from '../../text/words.js'
import type { Answers } from './review-answers.js'
import { type Frame, linesOf, roomIn, type Size, wrapped } from './review-frame.js'
import { causeNotice, confirmation, HELP, isChoice, type Notice, type Page, testNotice } from './review-pages.js'

/** How a review ends. Only `write` writes. After `explain` it goes on. */
export type ReviewEnd = 'write' | 'discard' | 'interrupt' | 'explain'

/** The first two show the page. The others lie over it. */
type View = 'example' | 'files' | 'test' | 'cause' | 'help' | 'confirm'

/** Wrapped lines, with the row at which each file starts. */
interface Body {
  rows: string[]
  files: { path: string; row: number }[]
}

const MAX_FILE_NAME = 30
const NEEDS_TESTS = 'A stored report does not say how to run its tests. To look for causes, run goldgate explain.'

/** By the path in their diffs. */
const filesOf = ({ offers }: Choice): Map<string | undefined, Offered> =>
  new Map(offers.map((offer) => [offer.diff.path, offer]))

/** What `goldgate review` shows, and what each key does to it. */
export class ReviewState {
  private index = 0
  private view: View = 'example'
  private cover?: { notice: Notice; under: View; top: number }
  private top = 0
  /** The index of the file that `x` and `t` are about. */
  private file = 0
  private size: Size = { width: 80, height: 24 }
  private cached?: { key: unknown[]; body: Body }

  constructor(
    private readonly pages: Page[],
    private readonly answers: Answers,
    private readonly plan: AcceptPlan,
    private readonly root: string,
    private readonly color: boolean,
    private readonly canExplain: boolean,
  ) {}

  private get page(): Page {
    return this.pages[this.index] as Page
  }

  get change(): Change | undefined {
    return this.page.change
  }

  lines(size: Size): string[] {
    this.size = size
    const frame = this.frame()
    this.top = Math.max(0, Math.min(this.top, frame.rows.length - roomIn(frame, size)))
    return linesOf(frame, this.top, size)
  }

  press(key: string): ReviewEnd | undefined {
    if (key === 'ctrl-c' || key === 'ctrl-d') return 'interrupt'
    if (this.scroll(key)) return undefined
    if (this.view === 'confirm') return this.confirm(key)
    if (this.cover) {
      this.uncover()
      // Any other key also does what it does on the page.
      if (['escape', 'q', 'b', 'left', 'return', '?', 't', 'e'].includes(key)) return undefined
    }
    return this.onPage(key)
  }

  /** Asks again, after the writing failed for this reason. */
  retry(reason: string): void {
    this.uncover()
    const notice = confirmation(this.answers, this.plan, painter(this.color))
    const lines = [
      ...reason.split('\n').map((line) => painter(this.color)('red', visibleLine(line))),
      '',
      ...notice.lines,
    ]
    this.coverWith('confirm', { ...notice, lines })
  }

  /** Shows what has been found of the current change's cause. */
  showCause(notes: string[]): void {
    this.cached = undefined
    this.coverWith('cause', causeNotice(this.change as Change, notes, painter(this.color)))
  }

  private confirm(key: string): ReviewEnd | undefined {
    if (key === 'y') return 'write'
    if (key === 'n') return 'discard'
    if (['b', 'left', 'escape'].includes(key)) this.uncover()
    return undefined
  }

  private onPage(key: string): ReviewEnd | undefined {
    const { page } = this
    const isOnward = key === 'right' || (key === 'return' && !isChoice(page))
    if (key === 'a' || key === 's' || isOnward) {
      if (isChoice(page) && !isOnward) this.answers.give(page, key === 'a' ? 'accepted' : 'skipped')
      if (this.index + 1 === this.pages.length) return isOnward && isChoice(page) ? undefined : this.finish()
      this.show(this.index + 1, 'example')
    } else if (key === 'A') {
      if (isChoice(page)) this.answers.give(page, 'accepted')
      for (const choice of this.answers.choices) if (!this.answers.of(choice)) this.answers.give(choice, 'unseen')
      return this.finish()
    } else if (key === 'q' || key === 'escape') return this.finish()
    else if (key === 'b' || key === 'left') this.show(Math.max(0, this.index - 1), 'example')
    else if (key === '?') this.coverWith('help', HELP)
    else if (key === 't') this.showTest()
    else if (key === 'e' && page.change) return this.explain()
    else if (isChoice(page)) this.onFiles(key)
    return undefined
  }

  private onFiles(key: string): void {
    if (key === 'o' || key === 'return') this.show(this.index, this.view === 'files' ? 'example' : 'files')
    else if (key === 'x') {
      const path = this.current()?.path
      if (path) this.answers.leaveOut(path, !this.answers.leftOut.has(path))
    } else if (key === 'n' || key === 'p') {
      const from = this.body().files[this.file]?.path
      this.view = 'files'
      const { files } = this.body()
      const wanted = files.findIndex(({ path }) => path === from) + (key === 'n' ? 1 : -1)
      this.file = (wanted + files.length) % files.length
      this.top = files[this.file]?.row ?? 0
    }
  }

  private scroll(key: string): boolean {
    const frame = this.frame()
    const room = roomIn(frame, this.size)
    const steps = { up: -1, k: -1, down: 1, j: 1, pageup: -room, pagedown: room, space: room }
    const rows = { ...steps, home: -Infinity, end: Infinity }[key]
    if (rows === undefined) return false
    this.top = Math.max(0, Math.min(this.top + rows, frame.rows.length - room))
    if (this.cover) return true
    // The chosen file stays one that is on the screen.
    const { files } = this.body()
    const [first, last] = [this.top, this.top + room - 1].map((shown) => files.findLastIndex(({ row }) => row <= shown))
    this.file = Math.max(0, first ?? 0, Math.min(this.file, last ?? 0))
    return true
  }

  private finish(): ReviewEnd | undefined {
    if (this.answers.count('accepted', 'unseen') === 0) return 'discard'
    this.coverWith('confirm', confirmation(this.answers, this.plan, painter(this.color)))
    return undefined
  }

  private show(index: number, view: View): void {
    this.index = index
    this.view = view
    this.top = 0
    this.file = 0
  }

  private explain(): ReviewEnd | undefined {
    const isKnown = this.change?.explained?.kind === 'cause' && !this.change.explained.isPartial
    if (this.canExplain && !isKnown) return 'explain'
    this.showCause(isKnown ? [] : [NEEDS_TESTS])
    return undefined
  }

  private showTest(): void {
    const test = isChoice(this.page) ? this.current()?.test : this.page.test
    if (test) this.coverWith('test', testNotice(test, this.root, painter(this.color)))
  }

  private coverWith(view: View, notice: Notice): void {
    this.cover = { notice, under: this.view, top: this.top }
    this.view = view
    this.top = 0
  }

  private uncover(): void {
    this.view = this.cover?.under ?? this.view
    this.top = this.cover?.top ?? this.top
    this.cover = undefined
  }

  private current(): Offered | undefined {
    return isChoice(this.page) ? filesOf(this.page).get(this.body().files[this.file]?.path) : undefined
  }

  private body(): Body {
    const shown = this.cover?.notice ?? this.page
    const key = [shown, this.view, this.size.width]
    if (this.cached?.key.every((part, index) => part === key[index])) return this.cached.body
    const sections: Section[] = isChoice(shown) ? choiceSections(shown, this.view === 'files', this.color) : [shown]
    // Prose needs no sign that a line goes on.
    const lead = this.view === 'help' || this.view === 'confirm' ? '' : undefined
    const body: Body = { rows: [], files: [] }
    for (const { path, lines } of sections) {
      if (path && path !== body.files.at(-1)?.path) body.files.push({ path, row: body.rows.length })
      for (const line of lines) body.rows.push(...wrapped(line, this.size.width, lead))
    }
    while (body.rows.at(-1) === '') body.rows.pop()
    this.cached = { key, body }
    return body
  }

  private frame(): Frame {
    const { answers, page, cover } = this
    const tally = [
      `${answers.count('accepted', 'unseen')} accepted`,
      `${answers.count('skipped')} skipped`,
      `${answers.count(undefined)} to go`,
      `${count(snapshotCount(answers.outcome().writes), 'snapshot')} to write`,
    ].join(', ')
    const { rows } = this.body()
    if (cover) {
      const keys = this.view === 'confirm' ? ['y write', 'b back', 'n quit without writing'] : ['Esc back', '↑↓ scroll']
      return { title: cover.notice.title, tally, rows, keys }
    }
    const place = `${this.index + 1}/${this.pages.length}`
    if (!isChoice(page)) {
      const keys = [
        'Enter go on',
        'b back',
        ...(page.test ? ['t test'] : []),
        ...this.explainKey(),
        '? help',
        'q finish',
      ]
      return { title: `${place} ${page.title}`, tally, rows, keys }
    }
    const answer = answers.of(page)
    const said = answer ? ` (${answer === 'skipped' ? answer : 'accepted'})` : ''
    return { title: `${place}${said} ${choiceTitle(page)}`, tally, rows: this.marked(page), keys: this.keysFor(page) }
  }

  /** The rows, with a mark on the name of each file that is left out. */
  private marked(choice: Choice): string[] {
    const files = filesOf(choice)
    const body = this.body()
    const rows = [...body.rows]
    for (const { path, row } of body.files) {
      if (!this.answers.leftOut.has(files.get(path)?.path ?? '')) continue
      rows[row] = wrapped(`${painter(this.color)('yellow', 'Left out:')} ${rows[row]}`, this.size.width)[0] ?? ''
    }
    return rows
  }

  private keysFor(choice: Choice): string[] {
    const path = this.current()?.path ?? ''
    const name = visibleLine(clip(path.split('/').at(-1) ?? '', MAX_FILE_NAME))
    const leaving = this.answers.leftOut.has(path) ? `x take back ${name}` : `x leave out ${name}`
    const forFiles = filesOf(choice).size > 1 ? ['o files', 'n next file', leaving] : []
    return [
      'a accept',
      's skip',
      'A accept the rest',
      'b back',
      ...forFiles,
      't test',
      ...this.explainKey(),
      '? help',
      'q finish',
    ]
  }

  private explainKey(): string[] {
    return this.canExplain && this.change ? ['e explain'] : []
  }
}
