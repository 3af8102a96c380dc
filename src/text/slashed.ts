/** A path that a tool has printed, which may have run on Windows. */
export const slashed = (path: string): string => path.replaceAll('\\', '/')
