import type { TestResult } from '../model/types.js'

const BATCH = 128

/**
 * Frees the text that tests' names were cut from, which V8 keeps alive for them. One copy of many names takes half
 * the time of `detached` on each, and less memory.
 */
export class NameDetacher {
  private waiting: TestResult[] = []

  add(test: TestResult): void {
    if (this.waiting.push(test) === BATCH) this.flush()
  }

  flush(): void {
    // With one name alone, `join` would make no copy.
    const names = this.waiting.map(({ name }) => name)
    names.push(' ')
    const copy = names.join('')
    let start = 0
    for (const test of this.waiting) {
      const end = start + test.name.length
      test.name = copy.slice(start, end)
      start = end
    }
    this.waiting = []
  }
}
