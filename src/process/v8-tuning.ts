const MIB = 1024 * 1024
const CHECK_MS = 25

/** What V8 is told once the process has grown to each size. */
const STAGES = [
  // Until the heap is some 250 MiB, a full collection would find next to nothing to free.
  { bytes: 80 * MIB, flags: ['--semi-space-growth-factor=1', '--heap-growing-percent=1200'] },
  { bytes: 200 * MIB, flags: ['--heap-growing-percent=40'] },
]

/**
 * Nearly every result lives to the end, so V8 keeps doubling its young generation, to 128 MiB that buy little, collects
 * the rest in vain while it is small, and lets garbage grow to a multiple of it once it is large. This stops all three.
 * It is for the entry points, never for the library.
 */
export function limitYoungGeneration(): void {
  const stages = [...STAGES]
  const timer = setInterval(async () => {
    const size = process.memoryUsage.rss()
    const reached = stages.splice(0, stages.filter(({ bytes }) => size >= bytes).length)
    if (stages.length === 0) clearInterval(timer)
    if (reached.length === 0) return
    const { setFlagsFromString } = await import('node:v8')
    for (const flag of reached.flatMap(({ flags }) => flags)) setFlagsFromString(flag)
  }, CHECK_MS).unref()
}
