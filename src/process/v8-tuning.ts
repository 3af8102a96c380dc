const MIB = 1024 * 1024
const CHECK_MS = 25

/** What V8 is told once the process has grown to each size. */
const STAGES = [
  // Until the heap is some 250 MiB, a full collection would find next to nothing to free.
  { bytes: 80 * MIB, flags: ['--semi-space-growth-factor=1', '--heap-growing-percent=1200'] },
  { bytes: 200 * MIB, flags: ['--heap-growing-percent=40'] },
]

/** V8's flags hold for the whole process, so the library leaves them alone. */
let ownsProcess = false

/** For the entry points. */
export function tuneV8(): void {
  ownsProcess = true
  limitYoungGeneration()
}

/**
 * For a process that mostly waits for its children. Node 20 would optimise the little code between them on a core that
 * they need, and not earn that back. Later versions have a cheaper compiler for such code.
 */
export async function optimiseLate(): Promise<void> {
  if (ownsProcess && process.versions.node.startsWith('20.')) await setFlags(['--interrupt-budget=1500000'])
}

/**
 * Nearly every result lives to the end, so V8 keeps doubling its young generation, to 128 MiB that buy little, collects
 * the rest in vain while it is small, and lets garbage grow to a multiple of it once it is large. This stops all three.
 */
function limitYoungGeneration(): void {
  const stages = [...STAGES]
  const timer = setInterval(async () => {
    const size = process.memoryUsage.rss()
    const reached = stages.splice(0, stages.filter(({ bytes }) => size >= bytes).length)
    if (stages.length === 0) clearInterval(timer)
    if (reached.length > 0) await setFlags(reached.flatMap(({ flags }) => flags))
  }, CHECK_MS).unref()
}

async function setFlags(flags: string[]): Promise<void> {
  const { setFlagsFromString } = await import('node:v8')
  for (const flag of flags) setFlagsFromString(flag)
}
