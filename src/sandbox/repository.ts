import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { git, gitFolder } from '../checkout/git.js'
import { textIn } from '../checkout/paths.js'
import { remove } from './modes.js'

/** Gives the copy a repository of its own, which borrows the real one's objects. An update may run `git add`. */
export function copyRepository(real: string, copy: string): void {
  const own = join(copy, '.git')
  remove(own)
  const [folder, common] = [gitFolder(real, '--git-dir'), gitFolder(real, '--git-common-dir')]
  if (!folder || !common || !git(real, ['clone', '--quiet', '--mirror', '--shared', '--template=', '.', own])) return
  const indexFiles = readdirSync(folder).filter((name) => /^(?:index$|sharedindex\.)/.test(name))
  for (const name of indexFiles) cpSync(join(folder, name), join(own, name))
  if (existsSync(join(common, 'info')))
    cpSync(join(common, 'info'), join(own, 'info'), { recursive: true, dereference: true })
  // The clone's remote is the checkout. The real settings may hold a token, so they are only referred to.
  const withoutRemote = textIn(join(own, 'config')).replace(/^\[remote .*\n(?:\t.*\n)*/m, '')
  const included = `[include]\n\tpath = ${JSON.stringify(join(common, 'config'))}\n`
  writeFileSync(join(own, 'config'), `${withoutRemote}${included}[core]\n\tbare = false\n`)
}
