import { localBase, type NoRevisions, type Revisions, type WithRevisions } from '../checkout/revisions.js'
import { explain, type FoundCauses, type Inquiry } from '../run/explain/explain.js'
import type { Settings } from '../settings/options.js'
import type { Context } from '../tools/context.js'
import { loadRepeater } from '../tools/runners.js'
import { execute } from './run-tests.js'

/** Finds the causes of some changes, among the edits since the pull request's base or else since the default branch. */
export async function findCauses(
  inquiry: Inquiry,
  settings: Settings,
  context: Context,
  revisions?: WithRevisions,
): Promise<FoundCauses> {
  const since = async (base: Revisions | NoRevisions): Promise<FoundCauses> =>
    'missing' in base
      ? { explanations: [], notes: [`No causes could be looked for. ${base.missing}`] }
      : explain(inquiry, base, { settings, execute, repeaterOf: loadRepeater }, context)
  return revisions ? revisions(context.root, since) : since(localBase(context.root))
}
