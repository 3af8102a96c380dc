import { reportTitle } from '../../model/part.js'
import type { Report } from '../../model/types.js'
import type { Settings } from '../../settings/options.js'
import { clip } from '../../text/clip.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { type RunEvent, testEventOf } from './event.js'

// Branch protection stores these names, so none of them may ever change.

export interface CheckName {
  name: string
  /** Whether other jobs may write a check run of this name too. */
  isShared: boolean
  /** How the names of the other check runs start that this one speaks for. */
  covers?: string
}

export const asksForCheck = ({ check, checkName }: Settings): boolean => check === 'always' || checkName !== undefined

/** Whether every run makes a check run, so that a branch can require it. */
export function canBeRequired(settings: Settings, { trigger }: RunEvent): boolean {
  return asksForCheck(settings) || trigger !== undefined
}

/** The first gets the annotations. */
export function checkNames(report: Report, settings: Settings, event: RunEvent): CheckName[] {
  if (settings.checkName !== undefined) return [{ name: settings.checkName, isShared: true }]
  const start = `${clip(reportTitle(report, settings.shard), 120)} report (`
  const long = `${start}${clip(event.workflow, 50)} / ${clip(event.job, 50)})`
  if (!canBeRequired(settings, event)) return [{ name: long, isShared: false }]
  const short = `${reportTitle(report, settings.shard, report.part?.leg)} report`
  // Even the long name is shared: by a push's run and the pull request's, and by all that one job publishes for.
  return [
    { name: long, isShared: true },
    { name: short, isShared: true, covers: start },
  ]
}

/** Only a later run of the same step, in the same workflow file and for the same event, can take back a failure. */
export function checkKey(stepKey: string, event: RunEvent): string {
  return fingerprintOf([stepKey, event.workflowId, testEventOf(event)])
}
