import { resolve } from 'node:path'
import { declarationsIn, hasComputedTitles, isLikelyTestFile } from '../../checkout/declarations.js'
import { CheckoutFiles, listFiles } from '../../checkout/files.js'
import { type Folders, gitRoot, repositoryPath, statOf } from '../../checkout/paths.js'
import { classClue } from '../../formats/junit/class-clue.js'
import { once, remembered } from '../../model/once.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { fromTools } from '../../tools/table.js'

/** Where a test's name may stand although the test is gone. */
const NOT_SOURCE = /\.(?:jsonl?|xml|trx|tap|html|md|txt|log|out|patch|snap|ambr|snapshot|golden|lock|map|svg|png)$/
const MAX_FILE_BYTES = 1024 * 1024
const MAX_SEARCHED_BYTES = 32 * MAX_FILE_BYTES
const MAX_TITLE_WORDS = 40
const MAX_NAMESAKES = 200
const SUITE_CHECKS = fromTools(({ suite }) => suite?.excludes)
/** The function behind `test_adds[1]`, `adds(int)[1]`, `TestAdds/zero`, `tests::adds` and `Shop.Cart.Adds(1)`. */
const FUNCTION_NAME = /^(?:[\w+]+(?:\.|::))*(\w+)(?=$|[[(/])/
/** As in `cart > adds` and `test_cart.py::test_adds`. */
const NESTING = / [>›] |::/

const KINDS = ['titles', 'functions', 'strings'] as const

/** One place that declares a test by some name. */
export interface Declaration {
  kind: (typeof KINDS)[number]
  name: string
  file: string
  hasConditions: boolean
}

/** Declarations by `keyOf`. */
type Index = Map<string, Declaration[]>
const keyOf = ({ kind, name }: Pick<Declaration, 'kind' | 'name'>): string => `${kind} ${name}`

export const functionOf = (name: string): string | undefined =>
  FUNCTION_NAME.exec(name.replace(/^[^\s[]+\.\w+::/, ''))?.[1]

/** Finds where the checkout declares a test, from the name that a report gave it. */
export class TestSources {
  private readonly files: CheckoutFiles
  private isAllSearched = true
  private readonly everywhere = once(() => this.indexOfAll())

  constructor(private readonly folders: Folders) {
    this.files = new CheckoutFiles(folders.root, folders.cwd)
  }

  /** A snapshot test is named after its file, or its folder. */
  isFile({ name }: TestResult): boolean {
    const { root, cwd } = this.folders
    const mayBePath = /[./]/.test(name)
    return mayBePath && [root, cwd].some((folder) => statOf(resolve(folder, name)) !== undefined)
  }

  /** The files that its report names or hints at, as far as they exist. */
  filesOf({ name, suite = '', file = '' }: TestResult): string[] {
    const paths = [file, suite, suite.split(' ')[1] ?? '', ...(classClue(name, suite, suite).sources ?? [])]
    return [...new Set(paths.flatMap((path) => (/\.\w+$/.test(path) && this.files.find(path)) || []))]
  }

  /** Whether a test that is not found may be there all the same. */
  mayOverlook(test: TestResult): boolean {
    const files = this.filesOf(test)
    if (files.length > 0) return files.some(this.hasComputedTitles)
    const isCheckout = this.everywhere().size > 0 || gitRoot(this.folders.root) !== undefined
    return !isCheckout || !this.isAllSearched
  }

  private readonly hasComputedTitles = remembered((file: string): boolean => hasComputedTitles(this.folders.root, file))

  declaresFunctions(file: string): boolean {
    return [...this.indexOf(file).keys()].some((key) => key.startsWith('functions '))
  }

  /** The places that may be this test's. All are of one kind and name, and a place is always the same object. */
  readonly declarationsOf = remembered((test: TestResult): Declaration[] => {
    const keys = spellingsOf(test).map(keyOf)
    const isInReach = ({ file }: Declaration): boolean =>
      !SUITE_CHECKS.some((isOfOtherSuite) => isOfOtherSuite(file, test.suite ?? '', this.folders.root))
    const firstIn = (indexes: Index[]): Declaration[] | undefined => {
      for (const key of keys) {
        const places = indexes.flatMap((index) => index.get(key)?.slice(0, MAX_NAMESAKES) ?? []).filter(isInReach)
        if (places.length > 0) return places
      }
      return undefined
    }
    const near = firstIn(this.filesOf(test).map((file) => this.indexOf(file)))
    // A failure's file may be that of a helper, and a class may inherit its tests.
    const isFileCertain = test.file !== undefined && test.status !== 'failed'
    return near ?? (isFileCertain ? undefined : firstIn([this.everywhere()])) ?? []
  })

  private readonly indexOf = remembered((file: string): Index => {
    const { hasConditions, ...names } = declarationsIn(this.folders.root, file)
    const places = KINDS.flatMap((kind) => names[kind].map((name) => ({ kind, name, file, hasConditions })))
    return groupBy(places, keyOf)
  })

  private indexOfAll(): Index {
    const { root, cwd } = this.folders
    const here = `${repositoryPath(root, cwd)}/`
    const rankOf = (file: string): number => 2 * Number(isLikelyTestFile(file)) + Number(file.startsWith(here))
    const sources = listFiles(root).filter((file) => !NOT_SOURCE.test(file))
    const places: Declaration[][] = []
    let searched = 0
    for (const file of sources.sort((a, b) => rankOf(b) - rankOf(a))) {
      const size = statOf(resolve(root, file))?.size ?? 0
      if (size > MAX_FILE_BYTES) continue
      searched += size
      this.isAllSearched = searched <= MAX_SEARCHED_BYTES || !isLikelyTestFile(file)
      if (searched > MAX_SEARCHED_BYTES) break
      places.push([...this.indexOf(file).values()].flat())
    }
    return groupBy(places.flat(), keyOf)
  }
}

/** How a source may spell a test, the most telling way first. */
function spellingsOf({ name, suite, file }: TestResult): Pick<Declaration, 'kind' | 'name'>[] {
  const leaf = name.split(NESTING).at(-1) as string
  const ownFunction = functionOf(name)
  // Go writes the subtest "empty list" as `TestParse/empty_list`.
  const subtest = ownFunction && name.startsWith(`${ownFunction}/`) ? name.slice(name.lastIndexOf('/') + 1) : undefined
  // Many tools join the titles of the groups and of the test with spaces.
  const words = leaf.split(' ').slice(-MAX_TITLE_WORDS)
  const endings = name === leaf ? words.map((_, start) => words.slice(start).join(' ')) : []
  const titles = subtest ? [subtest, subtest.replaceAll('_', ' ')] : [name, leaf, ...endings]
  const mayBeAnyString = !file && (!suite || leaf.includes(' '))
  return [
    ...titles.map((title) => ({ kind: 'titles' as const, name: title })),
    ...(ownFunction ? [{ kind: 'functions' as const, name: ownFunction }] : []),
    ...(mayBeAnyString ? [{ kind: 'strings' as const, name: leaf }] : []),
  ]
}
