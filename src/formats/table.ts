import type { Format } from './format.js'
import { junit } from './junit/reader.js'
import { libtest } from './libtest/reader.js'
import { mutants } from './mutants.js'
import { tap } from './tap/reader.js'

export const FORMATS = { tap, libtest, junit, mutants } satisfies Record<string, Format>

export type FormatName = keyof typeof FORMATS
