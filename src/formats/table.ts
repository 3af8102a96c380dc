import type { Format } from './format.js'
import { tap } from './tap/reader.js'

export const FORMATS = { tap } satisfies Record<string, Format>

export type FormatName = keyof typeof FORMATS
