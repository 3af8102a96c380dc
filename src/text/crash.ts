const CRASH_SIGNS = [
  /Traceback \(most recent call last\)|panicked at |^\s*panic: |Exception in thread "|^\s+at .*\(node:internal/m,
  /Segmentation fault|core dumped|Sanitizer: |internal compiler error/,
  // `sh: 1: opt: not found`, and an exit code that a shell transcript records as `[139]`
  /: (?:command )?not found$|^\s*\[(?:12[67]|13[2-9])\]$/m,
]

export const showsCrash = (text: string): boolean => CRASH_SIGNS.some((sign) => sign.test(text))

/** A snapshot may well be of a crash, but not of one that it did not have before. */
export const showsNewCrash = (before = '', after = ''): boolean => showsCrash(after) && !showsCrash(before)
