import { legTitle } from '../../model/part.js'
import type { Report } from '../../model/types.js'
import type { Settings } from '../../settings/options.js'
import { clip } from '../../text/clip.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import type { RunEvent } from './event.js'

// Branch protection stores these names, so none of them may ever change.

export interface CheckName {
  name: string
  /** Whether other jobs may write a check run of this name too. */
  isShared: boolean
  /** How the names of the other check runs start that this one speaks for. */
  covers?: string
}

/** The report's name with its leg and shard: `Tests (ubuntu, shard 1/2)`. */
export function titleOf({ name, part }: Report, { shard }: Settings, leg = legTitle(part)): string {
  const details = [leg, shard && `shard ${shard.index}/${shard.count}`].filter(Boolean).join(', ')
  return details ? `${name} (${details})` : name
}

/** Whether every run makes a check run, so that a branch can require it. */
export function canBeRequired({ check, checkName }: Settings, { trigger }: RunEvent): boolean {
  return check === 'always' || checkName !== undefined || trigger !== undefined
}

/** The first gets the annotations. */
export function checkNames(report: Report, settings: Settings, event: RunEvent): CheckName[] {
  if (settings.checkName !== undefined) return [{ name: settings.checkName, isShared: true }]
  const start = `${clip(titleOf(report, settings), 120)} report (`
  const long = `${start}${clip(event.workflow, 50)} / ${clip(event.job, 50)})`
  if (!canBeRequired(settings, event)) return [{ name: long, isShared: false }]
  const short = `${titleOf(report, settings, report.part?.leg)} report`
  // Even the long name is shared: by a push's run and the pull request's, and by all that one job publishes for.
  return [
    { name: long, isShared: true },
    { name: short, isShared: true, covers: start },
  ]
}

/** Only a later run of the same step, in the same workflow file and for the same event, can take back a failure. */
export function checkKey(stepKey: string, { name, trigger, workflowId }: RunEvent): string {
  return fingerprintOf([stepKey, workflowId, trigger?.event ?? name])
}
