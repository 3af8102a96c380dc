import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { isFile, textIn } from '../../checkout/paths.js'

const OWN_FILES = ['pytest.ini', '.pytest.ini', 'pytest.toml', '.pytest.toml', 'conftest.py']
const SECTIONS = { 'pyproject.toml': /^\[tool\.pytest/m, 'setup.cfg': /^\[tool:pytest\]/m, 'tox.ini': /^\[pytest\]/m }
// pyproject.toml, requirements-dev.txt, test_requirements.in
const LISTS_DEPENDENCIES =
  /^(?:pyproject\.toml|setup\.(?:py|cfg)|Pipfile|tox\.ini|environment\.ya?ml|.*requirements.*\.(?:txt|in))$/
// test_cart.py, cart_test.py
const TEST_FILE = /(?:^|\/)(?:test_[^/]*|[^/]*_test)\.py$/

export const hasTestFiles = (files: readonly string[]): boolean => files.some((file) => TEST_FILE.test(file))

export function configuresPytest(folder: string): boolean {
  return (
    OWN_FILES.some((name) => isFile(join(folder, name))) ||
    Object.entries(SECTIONS).some(([name, section]) => section.test(textIn(join(folder, name))))
  )
}

/** It is among the dependencies, or there are tests that it would find. */
export function suggestsPytest(folder: string): boolean {
  const names = readdirSync(folder)
  const find = (glob: string): string[] => globSync(glob, { cwd: folder, deep: 4, followSymbolicLinks: false })
  const lists = [...names.filter((name) => LISTS_DEPENDENCIES.test(name)), ...find('requirements/*.{txt,in}')]
  const dependsOnIt = lists.some((name) => /\bpytest\b/.test(textIn(join(folder, name))))
  return dependsOnIt || hasTestFiles(names) || hasTestFiles(find('{test,tests}/**/*.py'))
}
