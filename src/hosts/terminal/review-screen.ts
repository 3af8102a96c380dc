import { write } from '../../process/streams.js'
import { readKeys } from './keyboard.js'
import type { ReviewEnd, ReviewState } from './review-state.js'

const [ENTER_SCREEN, LEAVE_SCREEN] = ['\x1b[?1049h\x1b[?25l', '\x1b[?25h\x1b[?1049l']
const [HOME, CLEAR_LINE, CLEAR_BELOW] = ['\x1b[H', '\x1b[K', '\x1b[J']

/** Shows the review on the whole terminal, until a key ends it. */
export function showReview(state: ReviewState, signal: AbortSignal): Promise<ReviewEnd> {
  const { stdout } = process
  const draw = (): void => {
    // In the last row and column, the terminal would scroll or wrap.
    const size = { width: Math.max(10, (stdout.columns || 80) - 1), height: (stdout.rows || 24) - 1 }
    void write(stdout, `${HOME}${state.lines(size).join(`${CLEAR_LINE}\r\n`)}${CLEAR_BELOW}`)
  }
  const leave = (): boolean => stdout.write(LEAVE_SCREEN)
  return new Promise((resolve) => {
    const end = (ending: ReviewEnd): void => {
      stopReading()
      signal.removeEventListener('abort', interrupt)
      process.off('exit', leave)
      stdout.off('resize', draw)
      leave()
      resolve(ending)
    }
    const interrupt = (): void => end('interrupt')
    const stopReading = readKeys((key) => {
      const ending = state.press(key)
      if (ending) end(ending)
      else draw()
    })
    signal.addEventListener('abort', interrupt)
    process.once('exit', leave)
    stdout.on('resize', draw).write(ENTER_SCREEN)
    if (signal.aborted) interrupt()
    else draw()
  })
}
