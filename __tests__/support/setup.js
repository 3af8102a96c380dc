import fc from 'fast-check'
import { afterAll } from 'vitest'
import { removeLeftovers } from './leftovers.js'

afterAll(removeLeftovers)

// FUZZ_SEED and FUZZ_RUNS turn the property tests into a fuzzer.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 20_260_101), numRuns: Number(process.env.FUZZ_RUNS ?? 200) })
