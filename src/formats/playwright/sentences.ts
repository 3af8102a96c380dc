// What Playwright says when it writes a snapshot. Each has the file's path.

/** Of one that was missing. It is a test's error or, under an update, a line of its output. */
export const CREATED = /^(?:Error: )?A snapshot doesn't exist at (.+), writing actual\.$/m
/** Of one that differed. */
export const REPLACED =
  /^(?:(.+) (?:is re-generated|is not the same|does not match), writing actual|A snapshot is generated at (.+))\.$/m
