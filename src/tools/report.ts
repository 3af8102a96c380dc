import { createReadStream } from 'node:fs'
import { textIn } from '../checkout/paths.js'
import { readStream } from '../formats/read.js'
import type { Findings } from '../model/findings.js'
import type { FormatName } from '../settings/names.js'
import type { Heard } from './driver.js'

/** The results of a run whose listener writes one of the usual formats. */
export async function readReport({ reportFile = '', driver }: Heard, format: FormatName): Promise<Findings> {
  const findings = await readStream(createReadStream(reportFile), { name: `${driver.title}'s report` }, format)
  return { ...findings, failureCodes: [1] }
}

export const reportTextOf = ({ reportFile = '' }: Heard): string => textIn(reportFile)
