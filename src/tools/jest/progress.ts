import { relative } from 'node:path'
import type { Hearing, ListenerApi } from '../../listener/api.js'

interface TestFile {
  path: string
}

/** Jest calls these on every reporter that has them. Its summary reporter has neither. */
export interface FileEvents {
  onTestFileStart?(file: TestFile): void
  onTestFileResult?(file: TestFile, result: { testResults: { fullName: string; status: string }[] }): void
}

export function tellProgress(reporter: FileEvents, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  reporter.onTestFileStart = guarded('progress', ({ path }) => tell({ kind: 'began', name: relative('.', path) }))
  reporter.onTestFileResult = guarded('progress', ({ path }, { testResults }) => {
    tell({ kind: 'left', name: relative('.', path) })
    for (const { fullName, status } of testResults)
      tell({ kind: 'ended', name: fullName, hasFailed: status === 'failed' })
  })
}
