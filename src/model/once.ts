/** Does the work when it is first asked for, and keeps the answer. */
export function once<T extends object>(work: () => T): () => T {
  let answer: T | undefined
  return () => {
    answer ??= work()
    return answer
  }
}

/** The same, once for each key. */
export function remembered<Key, Answer>(work: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>()
  return (key) => {
    if (!answers.has(key)) answers.set(key, work(key))
    return answers.get(key) as Answer
  }
}
