import { posix } from 'node:path'

// Till.prints.received.txt, or from Verify on several runtimes Till.prints.DotNet8_0.received.txt
const RECEIVED = /(\.(?:DotNet|Net|Core|Mono)\d+_\d+)?\.received(?=\.\w+$)/

/** ApprovalTests compares with NAME.approved.EXT, and Verify with NAME.verified.EXT. */
export function snapshotsOfReceived(path: string, files: readonly string[]): string[] {
  if (!RECEIVED.test(path)) return []
  const usesVerify = (among: readonly string[]): boolean => among.some((file) => /\.verified\.\w+$/.test(file))
  const usesApprovals = (among: readonly string[]): boolean => among.some((file) => /\.approved\.\w+$/.test(file))
  // A new test has neither yet, and most likely does as its neighbours do.
  const neighbours = files.filter((file) => posix.dirname(file) === posix.dirname(path))
  const evidence = [neighbours, files].find((among) => usesVerify(among) || usesApprovals(among))
  const isVerify = evidence ? !usesApprovals(evidence) : files.some((file) => /\.[cf]sproj$/.test(file))
  const words = isVerify ? ['verified', 'approved'] : ['approved', 'verified']
  return words.flatMap((word) => [path.replace(RECEIVED, `.${word}`), path.replace(RECEIVED, `$1.${word}`)])
}
