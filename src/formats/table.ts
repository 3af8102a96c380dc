import type { FormatName } from '../settings/names.js'
import { ctrf } from './ctrf.js'
import type { Format } from './format.js'
import { go } from './go.js'
import { jest } from './jest.js'
import { junit } from './junit/reader.js'
import { libtest } from './libtest/reader.js'
import { lit } from './lit.js'
import { mutants } from './mutants.js'
import { goldgate } from './stored/format.js'
import { tap } from './tap/reader.js'

export const FORMATS = { tap, libtest, junit, ctrf, jest, go, lit, mutants, goldgate } satisfies Record<
  FormatName,
  Format
>
