import { posix, resolve } from 'node:path'
import { packageIn } from '../checkout/endings.js'
import { type FileIndex, fileIndex } from '../checkout/files.js'
import { foldersUpFrom, textIn } from '../checkout/paths.js'
import { remembered } from '../model/once.js'

/** More files than this with one ending tell nothing. */
const MAX_NAMESAKES = 50

/** What the checkout can tell about whose a path is. Paths are from the root, and each file is read at most once. */
export class SourceTree {
  readonly named: FileIndex
  private readonly endings = new Map<string, string[]>()

  constructor(readonly root: string) {
    this.named = fileIndex(root)
  }

  /** The files that end as this path does, if only in their name. */
  namesakesOf(parts: string[]): string[] {
    this.indexEndings(parts.at(-1) ?? '')
    const found = new Set<string>()
    for (let start = 0; start < parts.length; start++) {
      const ending = parts.slice(start).join('/')
      const files = this.endings.get(ending) ?? []
      const isTelling = found.size === 0 || files.length <= MAX_NAMESAKES
      for (const file of files) if (isTelling || file === ending) found.add(file)
    }
    return [...found]
  }

  readonly lengthOf = remembered((file: string) => lengthOf(this.textOf(file)))

  readonly packageOf = remembered((file: string) => packageIn(file, this.textOf(file)))

  /** What Maven calls the module in this folder, or the nearest above it. */
  mavenNamesOf(folder: string): string[] {
    return [...foldersUpFrom(folder || '.')].map(this.namesInPom).find((names) => names.length > 0) ?? []
  }

  /** Go names a file by its import path. These are the files that one may stand for, in its innermost module. */
  goFilesOf(path: string): string[] {
    const modules = this.named('go.mod').filter((file) => path.startsWith(`${this.goModuleOf(file)}/`))
    const longest = Math.max(...modules.map((file) => this.goModuleOf(file).length))
    return modules
      .filter((file) => this.goModuleOf(file).length === longest)
      .map((file) => posix.join(posix.dirname(file), path.slice(longest)))
  }

  /** Without a name, it is the start of no path. */
  private readonly goModuleOf = remembered(
    (file: string) => /^module\s+"?([^\s"]+)/m.exec(this.textOf(file))?.[1] ?? '\0',
  )

  private readonly namesInPom = remembered((folder: string) => {
    const own = this.textOf(`${folder}/pom.xml`).replace(/<parent>[\s\S]*?<\/parent>/, '')
    return ['artifactId', 'name'].flatMap((tag) => new RegExp(`<${tag}>\\s*([^<]*?)\\s*<`).exec(own)?.[1] ?? [])
  })

  private textOf(file: string): string {
    return textIn(resolve(this.root, file))
  }

  private indexEndings(name: string): void {
    if (this.endings.has(name)) return
    for (const file of this.named(name)) {
      const parts = file.split('/')
      for (const ending of parts.map((_, start) => parts.slice(start).join('/'))) {
        if (!this.endings.has(ending)) this.endings.set(ending, [])
        this.endings.get(ending)?.push(file)
      }
    }
  }
}

export function lengthOf(text: string): number {
  return text.split('\n').length - Number(text === '' || text.endsWith('\n'))
}
