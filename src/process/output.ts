import { type SpawnSyncOptions, spawnSync } from 'node:child_process'

const MAX_BYTES = 2 ** 28

/** What a short command prints, trimmed. Undefined when it fails or is not installed. */
export function outputOf(
  program: string,
  args: readonly string[],
  options: Pick<SpawnSyncOptions, 'cwd' | 'env' | 'timeout'>,
): string | undefined {
  const { status, stdout } = spawnSync(program, args, { ...options, encoding: 'utf8', maxBuffer: MAX_BYTES })
  return status === 0 ? stdout.trim() : undefined
}
