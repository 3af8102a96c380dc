import { join } from 'node:path'
import { lstatOf } from '../checkout/paths.js'

// macOS ignores these in a name, and Windows ignores trailing dots and spaces and knows .git as GIT~1.
const IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g
const PROTECTED = /^(?:\.git(?:hub)?|git(?:hub)?~\d+)[. ]*(?::.*)?$/i

/** Why a report may not write to this path, if it may not. A stored report can say anything. Links are looked for under `root`. */
export function pathRefusal(root: string | undefined, path: string): string | undefined {
  const parts = path.split(process.platform === 'win32' ? /[\\/]/ : '/')
  const escapes = parts.some((part) => part === '' || part === '.' || part === '..' || part.includes('\0'))
  if (escapes || (process.platform === 'win32' && path.includes(':'))) return 'outside the repository'
  if (path.split(/[\\/]/).some((part) => PROTECTED.test(part.replace(IGNORED, '')))) return 'under .git or .github'
  if (root === undefined) return undefined
  let current = root
  for (const part of parts) {
    current = join(current, part)
    if (lstatOf(current)?.isSymbolicLink()) return 'behind a symbolic link'
  }
  return undefined
}
