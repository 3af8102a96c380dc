import { dirname, join } from 'node:path'
import { contentOf, foldersUpFrom, realPathOf } from '../checkout/paths.js'
import type { Environment } from '../process/environment.js'
import { writeScratch } from '../process/scratch.js'
import { some } from '../text/words.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { fromTools } from '../tools/table.js'
import { differencesSince, filesIn, inodeAt, isSame, repositoriesIn } from './listing.js'
import { Mirror } from './mirror.js'
import { copyRepository } from './repository.js'
import { withSlot } from './slots.js'
import { type Survey, surveyOf } from './survey.js'
import { syncCopy } from './sync.js'

/** git sets these for a hook, and they would lead back to the real repository. */
const GIT_PLACES = /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY)$/

/** Runs `work` in an up-to-date copy of the checkout, and of the `needed` paths outside it. The checkout is only read. */
export function inCopy<T>(context: Context, needed: string[], work: (copy: Sandboxed) => Promise<T>): Promise<T> {
  const { root, cwd, log, signal } = context
  return withSlot(context, async (slot) => {
    const survey = surveyOf(root, dirname(slot), needed)
    if (survey.tooLarge.length > 0) log.warn(`Too large to copy with the checkout: ${some(survey.tooLarge)}.`)
    const mirror = new Mirror(join(slot, 'fs'), root, spellingsOf(survey, context))
    const synced = await log.group(`Sync the copy in ${mirror.copyOf(root)}`, () => syncCopy(survey, mirror, signal))
    for (const path of repositoriesIn(survey.listing)) copyRepository(path, mirror.copyOf(path))
    const isAsCopied = (file: string): boolean => isSame(inodeAt(file), survey.listing.get(file))
    return work({
      ...context,
      root: mirror.copyOf(root),
      cwd: mirror.copyOf(cwd),
      env: environmentIn(mirror, context),
      sandbox: {
        inward: (text) => mirror.inward(text),
        outward: (text) => mirror.outward(text),
        variables: (env) => environmentIn(mirror, { ...context, env }),
        outwardFile: (content) => mirror.outwardFile(content),
        listing: survey.listing,
        touched: () => filesIn(differencesSince(synced, { placeOf: (path) => mirror.copyOf(path) }), synced),
        changedMeanwhile: () => filesIn(differencesSince(survey.listing), survey.listing),
        originals: (files) =>
          new Map(files.map((file) => [file, contentOf(file)] as const).filter(([file]) => isAsCopied(file))),
      },
    })
  })
}

function spellingsOf({ tops, listing }: Survey, { root, env }: Context): Map<string, string> {
  const folders = tops.filter((top) => listing.get(top)?.kind === 'folder')
  // The shell may have reached the checkout through a link, as /tmp is on macOS.
  const aliases = [...foldersUpFrom(env.PWD || root)].filter((folder) => realPathOf(folder) === root)
  return new Map([...folders.map((top) => [top, top] as const), ...aliases.map((alias) => [alias, root] as const)])
}

function environmentIn(mirror: Mirror, context: Context): Environment {
  const copy = { root: mirror.copyOf(context.root), cwd: mirror.copyOf(context.cwd) }
  const helper = (name: string, text: string): string =>
    dirname(writeScratch(join(mirror.tree, '../helpers'), name, text))
  const own = { PWD: copy.cwd, GIT_CEILING_DIRECTORIES: mirror.tree }
  const tools = fromTools((tool) => tool.inCopy?.(context, copy, helper))
  const env: Environment = Object.assign({ ...context.env, ...own }, ...tools)
  const kept = Object.entries(env).filter(([name]) => !GIT_PLACES.test(name))
  return Object.fromEntries(kept.map(([name, value]) => [name, value && mirror.inward(value)]))
}
