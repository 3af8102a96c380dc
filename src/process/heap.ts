const LARGE_BYTES = 120 * 1024 * 1024
const CHECK_MS = 25

/**
 * Nearly every result lives to the end, so V8 keeps doubling its young generation, to 128 MiB that buy
 * little, and lets garbage grow to a multiple of the rest. This stops both once the process is large. It is for the entry points, never for the library.
 */
export function limitYoungGeneration(): void {
  const timer = setInterval(async () => {
    if (process.memoryUsage.rss() < LARGE_BYTES) return
    clearInterval(timer)
    const { setFlagsFromString } = await import('node:v8')
    setFlagsFromString('--semi-space-growth-factor=1')
    setFlagsFromString('--heap-growing-percent=40')
  }, CHECK_MS).unref()
}
