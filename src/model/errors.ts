/** A mistake in the inputs or flags. The message names the input and the cure. */
export class UsageError extends Error {
  override name = 'UsageError'
}

/** A runner could not be installed. The message says why, and what to do. */
export class InstallError extends Error {}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'it does not exist',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a part of the path is not a directory',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  E2BIG: 'the command line is too long',
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined
}

/** The cause in words, without a stack trace or, for system errors, an absolute path. */
export function causeOf(error: unknown): string {
  return SYSTEM_ERRORS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error))
}

/** For work on many files, where the cause alone would not say which. */
export function causeAndPathOf(error: unknown): string {
  return error instanceof Error && 'path' in error ? `${causeOf(error)} (${error.path})` : causeOf(error)
}
