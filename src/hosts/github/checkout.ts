import { readdirSync, realpathSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { git } from '../../checkout/git.js'
import { type Folders, isGitRoot, isInside, statOf } from '../../checkout/paths.js'
import { mergedInto } from '../../checkout/revisions.js'
import type { Problem } from '../../model/types.js'
import { runsNothing, type Settings } from '../../settings/options.js'
import type { RunEvent } from './event.js'

const said = (folder: string, ...args: string[]): string | undefined => git(folder, args)?.toString().trim()

/** Where actions/checkout's `path` has put the repository, when the step works from above it. */
export function nestedCheckout(
  workspace: string,
  settings: Settings,
  { owner, repo, commit }: RunEvent,
): string | undefined {
  const cwd = resolve(workspace, settings.workingDirectory)
  if (!statOf(cwd)?.isDirectory() || [workspace, cwd].some(isGitRoot)) return undefined
  const found = globSync(['*/.git', '*/*/.git', '*/*/*/.git'], {
    cwd,
    dot: true,
    onlyFiles: false,
    expandDirectories: false,
    deep: 4,
    ignore: ['**/node_modules/**'],
  })
  const folders = found.map((path) => dirname(resolve(cwd, path))).sort((a, b) => a.length - b.length)
  const globs = [...settings.tests, ...settings.results].filter((glob) => !glob.startsWith('!'))
  const isOurs = (folder: string): boolean =>
    said(folder, 'rev-parse', 'HEAD') === commit ||
    `/${said(folder, 'remote', 'get-url', 'origin')}`
      .replace(/\.git$/, '')
      .toLowerCase()
      .endsWith(`/${owner}/${repo}`.toLowerCase())
  const own =
    folders.find(isOurs) ??
    folders.find((folder) => globs.length > 0 && globs.every((glob) => isInside(folder, resolve(cwd, glob)))) ??
    (readdirSync(cwd).length === 1 ? folders[0] : undefined)
  return own && realpathSync(own)
}

/** Under pull_request_target the default checkout is the base branch, whose results say nothing of the pull request. */
export function checkoutProblems({ root, cwd }: Folders, settings: Settings, { name, commit }: RunEvent): Problem[] {
  if (name !== 'pull_request_target' || settings.artifacts.length > 0 || settings.runner === 'none') return []
  if (runsNothing(settings) && !isGitRoot(root)) return []
  const hasHead = (folder: string): boolean =>
    said(folder, 'rev-parse', 'HEAD') === commit ||
    mergedInto(folder, 'HEAD', commit) !== undefined ||
    git(folder, ['merge-base', '--is-ancestor', commit, 'HEAD']) !== undefined
  if ([root, cwd].some(hasHead)) return []
  const message = `The checkout does not have the pull request's head, ${commit.slice(0, 7)}, so these tests ran on other code. Under pull_request_target the default checkout is the base branch. Use the pull_request event, and for forks a workflow_run job as in goldgate's examples/fork-publish.yml.`
  return [{ message }]
}
