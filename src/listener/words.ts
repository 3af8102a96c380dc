/** The arguments without those that the tool took for names of tests. Such a word follows no flag, if it can. */
export function withoutTargets(words: string[], targets: string[]): string[] {
  const rest = [...words]
  for (const target of targets) {
    const isAlone = (word: string, index: number): boolean => word === target && !rest[index - 1]?.startsWith('-')
    const index = rest.some(isAlone) ? rest.findIndex(isAlone) : rest.lastIndexOf(target)
    if (index >= 0) rest.splice(index, 1)
  }
  return rest
}

/** The arguments with more of them, which stay in front of any `--`. */
export function withMore(words: string[], more: string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length
  return [...words.slice(0, end), ...more, ...words.slice(end)]
}

/** The arguments without a flag and its values, which are the words up to the next flag. */
export function withoutFlag(words: string[], flag: RegExp): string[] {
  let isDropping = false
  return words.filter((word) => {
    if (word.startsWith('-')) isDropping = flag.test(word)
    return !isDropping
  })
}
