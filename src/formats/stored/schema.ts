import validate from '../../../docs/results.schema.json?validator'
import type { Report } from '../../model/types.js'

const FORMAT_VERSION = 1

/** The report, or what is wrong with it as the end of a sentence about its file. It loses the fields of later releases. */
export function parseReport(value: unknown): Report | string {
  const version = (value as Partial<Report> | undefined)?.version
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    return `is a report of version ${version}, and this goldgate reads version ${FORMAT_VERSION}. Update goldgate`
  }
  if (validate(value)) return value as Report
  const [error] = validate.errors ?? []
  const path = [...(error?.instancePath.split('/') ?? []), error?.params.missingProperty].filter(Boolean).join('.')
  return `is not a valid results.json: ${path || 'the document'} is missing or has a wrong value`
}
