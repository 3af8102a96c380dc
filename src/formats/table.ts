import type { FormatName } from '../settings/names.js'
import { ctrf } from './ctrf.js'
import { dart } from './dart.js'
import { nunit } from './dotnet/nunit.js'
import { trx } from './dotnet/trx.js'
import { xunit } from './dotnet/xunit.js'
import type { Format } from './format.js'
import { go } from './go.js'
import { jest } from './jest.js'
import { junit } from './junit/reader.js'
import { libtest } from './libtest/reader.js'
import { lit } from './lit.js'
import { mocha } from './mocha.js'
import { mutants } from './mutants.js'
import { necessist } from './necessist.js'
import { playwright } from './playwright/reader.js'
import { rspec } from './rspec.js'
import { goldgate } from './stored/format.js'
import { tap } from './tap/reader.js'
import { xmlFormats } from './xml/reader.js'

export const FORMATS = {
  tap,
  libtest,
  ...xmlFormats({ junit, trx, nunit, xunit }),
  ctrf,
  jest,
  playwright,
  go,
  dart,
  mocha,
  rspec,
  lit,
  mutants,
  necessist,
  goldgate,
} satisfies Record<FormatName, Format>

/** Only stderr names each of Rust's test binaries. */
export const needsStderr = (format: string): boolean => format === 'libtest'

/** Checks results that were read from a log against the checkout. */
export { withoutInventedPasses as verified } from './libtest/manifest.js'
