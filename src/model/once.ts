/** Does the work when it is first asked for, and keeps the answer. */
export function once<T extends object>(work: () => T): () => T {
  let answer: T | undefined
  return () => {
    answer ??= work()
    return answer
  }
}
