import fc from 'fast-check'
import { afterAll } from 'vitest'
import { tidyCopies } from '../../src/sandbox/slots.js'
import { removeLeftovers } from './leftovers.js'

afterAll(async () => {
  removeLeftovers()
  // The copies of the checkouts that have just gone, which may be in /var/tmp.
  await tidyCopies({ root: '', env: process.env })
})

// FUZZ_SEED and FUZZ_RUNS turn the property tests into a fuzzer.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 20_260_101), numRuns: Number(process.env.FUZZ_RUNS ?? 200) })
