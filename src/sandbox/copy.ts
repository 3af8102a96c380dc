import { dirname, join } from 'node:path'
import { contentOf, foldersUpFrom, realPathOf } from '../checkout/paths.js'
import type { Environment } from '../process/environment.js'
import { writeScratch } from '../process/scratch.js'
import { some } from '../text/words.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { fromTools } from '../tools/table.js'
import { Alias } from './alias.js'
import { differencesSince, filesIn, inodeAt, isSame, repositoriesIn } from './listing.js'
import { Mirror } from './mirror.js'
import { mayBeProgram } from './programs.js'
import { type Copy, keepInCopy } from './reach.js'
import { copyRepository } from './repository.js'
import { withSlot } from './slots.js'
import { readStamps, type Stamp, writeStamps } from './stamps.js'
import { StandIns } from './stand-ins.js'
import { type Survey, surveyOf } from './survey.js'
import { setFolderModes, syncCopy } from './sync.js'

/** git sets these for a hook, and they would lead back to the real repository. */
const GIT_PLACES = /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY)$/

/**
 * Runs `work` in an up-to-date copy of the checkout, and of the `needed` paths outside it. The checkout is only read.
 * With an update's `command`, it throws if that would reach the checkout.
 */
export function inCopy<T>(
  context: Context,
  needed: string[],
  work: (copy: Sandboxed) => Promise<T>,
  command = '',
): Promise<T> {
  const { root, log, signal } = context
  return withSlot(context, async (slot) => {
    const survey = surveyOf(root, dirname(slot), needed)
    if (survey.tooLarge.length > 0) log.warn(`Too large to copy with the checkout: ${some(survey.tooLarge)}.`)
    const mirror = new Mirror(join(slot, 'fs'), root, spellingsOf(survey, context))
    const alias = new Alias(mirror)
    const standIns = new StandIns(mirror, alias, context.env)
    try {
      const title = `Sync the copy in ${mirror.copyOf(root)}`
      const synced = await log.group(title, () => syncCopy(survey, mirror, alias, signal))
      for (const path of repositoriesIn(survey.listing)) copyRepository(path, mirror.copyOf(path))
      const copy = { survey, synced, mirror, standIns }
      keepInCopy(command, context, copy)
      setFolderModes(survey, mirror, synced)
      return await work(sandboxed(context, command, copy, alias))
    } finally {
      alias.close()
      standIns.close()
    }
  })
}

function sandboxed(context: Context, command: string, copy: Copy, alias: Alias): Sandboxed {
  const { survey, synced, mirror, standIns } = copy
  const outward = (text: string): string => alias.outward(standIns.outward(mirror.outward(text)))
  // Otherwise the text may be a snapshot, whose other paths must stay as they are.
  const isInCommand = (path: string, text: string): boolean => path === text || command.includes(path)
  const isAsCopied = (file: string): boolean => isSame(inodeAt(file), survey.listing.get(file))
  return {
    ...context,
    root: mirror.copyOf(context.root),
    cwd: mirror.copyOf(context.cwd),
    env: environmentIn(copy, context),
    sandbox: {
      inward: (text) => mirror.inward(standIns.inward(text, (path) => isInCommand(path, text))),
      outward,
      variables: (env) => environmentIn(copy, { ...context, env }),
      outwardFile: (content) => mirror.outwardFile(alias.outwardFile(content), outward),
      listing: survey.listing,
      touched: () => filesIn(differencesSince(synced, { placeOf: (path) => mirror.copyOf(path) }), synced),
      changedMeanwhile: () => filesIn(differencesSince(survey.listing), survey.listing),
      originals: (files) =>
        new Map(files.map((file) => [file, contentOf(file)] as const).filter(([file]) => isAsCopied(file))),
      distrustPrograms: () => {
        const isPlain = ([file]: [string, Stamp]): boolean =>
          !mayBeProgram(file, survey.listing.get(file) ?? { mode: 0 })
        writeStamps(mirror.slot, [...(readStamps(mirror.slot) ?? [])].filter(isPlain))
      },
    },
  }
}

function spellingsOf({ tops, listing }: Survey, { root, env }: Context): Map<string, string> {
  const folders = tops.filter((top) => listing.get(top)?.kind === 'folder')
  // The shell may have reached the checkout through a link, as /tmp is on macOS.
  const aliases = [...foldersUpFrom(env.PWD || root)].filter((folder) => realPathOf(folder) === root)
  return new Map([...folders.map((top) => [top, top] as const), ...aliases.map((alias) => [alias, root] as const)])
}

function environmentIn({ mirror, standIns }: Copy, context: Context): Environment {
  const copy = { root: mirror.copyOf(context.root), cwd: mirror.copyOf(context.cwd) }
  const helper = (name: string, text: string): string => dirname(writeScratch(join(mirror.slot, 'helpers'), name, text))
  const own = { PWD: copy.cwd, GIT_CEILING_DIRECTORIES: mirror.tree }
  const tools = fromTools((tool) => tool.inCopy?.(context, copy, helper))
  const env: Environment = Object.assign({ ...context.env, ...own }, ...tools)
  const kept = Object.entries(standIns.variables(env)).filter(([name]) => !GIT_PLACES.test(name))
  return Object.fromEntries(kept.map(([name, value]) => [name, value && mirror.inward(value)]))
}
