/** The names that snapshot tools give their files, and that nothing else is likely to have. */
const CERTAIN =
  /(?:^|\/)(?:__snapshots__|__image_snapshots__|__file_snapshots__|goldenfiles)\/|\.(?:snap|snapshot|ambr|golden|expect|trycmd)$|\.(?:verified|approved|golden)\.\w+$/
/** What the same tools write beside a snapshot when it differs. */
const PENDING = /\.snap\.new\b|\.received\.\w+$|\.pending-snap$|\/__(?:diff|received)_output__\/|\.pyc$/
/** Logs have these names too, so they count only beside the file that they belong to. */
const BESIDE: [extension: string, companions: string[]][] = [
  ['.stderr', ['.rs', '.toml']],
  ['.stdout', ['.rs', '.toml']],
]

/** Whether a path from the root has one of the usual names of a snapshot. `exists` is asked about other such paths. */
export function isSnapshotName(path: string, exists: (path: string) => boolean): boolean {
  if (CERTAIN.test(path)) return !PENDING.test(path)
  return BESIDE.some(
    ([extension, companions]) =>
      path.endsWith(extension) && companions.some((other) => exists(path.slice(0, -extension.length) + other)),
  )
}
