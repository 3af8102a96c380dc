import type { Problem, Results, TestResult } from '../report/model.js'
import { stripAnsi } from '../text/ansi.js'
import { CheckoutFiles } from './files.js'
import { type Frame, framesIn } from './frames.js'

/** Gives each result a place in the checkout, or none: afterwards every `file` exists. */
export function locate({ tests, problems }: Results, root: string, cwd: string): void {
  const files = new CheckoutFiles(root, cwd)
  for (const problem of problems) moveTo(problem, declaredPlace(problem, files))
  for (const test of tests) {
    if (test.status === 'failed' || test.status === 'todo' || test.flaky) moveTo(test, failurePlace(test, files))
    else if (test.file !== undefined) moveTo(test, declaredPlace(test, files))
  }
}

function moveTo(item: Problem | TestResult, place: Frame | undefined): void {
  item.file = place?.file
  item.line = place?.line && Number.isSafeInteger(place.line) && place.line > 0 ? place.line : undefined
}

function declaredPlace({ file, line }: Partial<Frame>, files: CheckoutFiles): Frame | undefined {
  const found = file ? files.find(file) : undefined
  return found ? { file: found, line } : undefined
}

function failurePlace(test: TestResult, files: CheckoutFiles): Frame | undefined {
  const declared = declaredPlace(test, files)
  if (declared?.line) return declared
  for (const frame of framesIn(stripAnsi(`${test.message ?? ''}\n${test.output ?? ''}`))) {
    const place = declaredPlace(frame, files)
    if (place && (!declared || place.file === declared.file)) return place
  }
  return declared
}
