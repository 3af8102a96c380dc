import type { Language } from './languages.js'

// What goldgate reads of a source file, in any language and without a parser.

/** Marks a line that begins inside a string. */
export const IN_STRING = '\x01'

/** The source of a pattern for a comment, which is its first group, or a string. */
export function commentOrString({ comments, strings }: Language): string {
  const either = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|')
  return `(${either(comments)})|${either(strings)}`
}

/** The same lines, without what may hold a stray bracket. */
export function bareCode(text: string, language: Language): string {
  const token = new RegExp(commentOrString(language), 'g')
  return text.replace(token, (whole: string, comment?: string) => {
    const breaks = whole.split('\n').length - 1
    return comment ? ` ${'\n'.repeat(breaks)}` : `"${`\n${IN_STRING}`.repeat(breaks)}`
  })
}
