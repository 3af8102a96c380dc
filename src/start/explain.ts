import { localBase, type NoRevisions, type Revisions, type WithRevisions } from '../checkout/revisions.js'
import { causeAndPathOf } from '../model/errors.js'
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
  const noted = (why: string): FoundCauses => ({ explanations: [], notes: [`No causes could be looked for${why}`] })
  const since = async (base: Revisions | NoRevisions): Promise<FoundCauses> =>
    'missing' in base
      ? noted(`. ${base.missing}`)
      : explain(inquiry, base, { settings, execute, repeaterOf: loadRepeater }, context)
  try {
    return await (revisions ? revisions(context.root, since) : since(localBase(context.root)))
  } catch (error) {
    // The verdict stands, whatever has gone wrong here.
    return noted(`: ${causeAndPathOf(error)}.`)
  }
}
