import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { contentOf, type Folders, foldersUpFrom, isInside } from '../checkout/paths.js'
import type { RunnerName } from '../settings/names.js'
import { decodeText } from '../text/decode.js'
import { at, textOf } from '../text/json.js'
import { manifestOf } from './package.js'

const PYTEST_SECTIONS = {
  'pyproject.toml': /^\[tool\.pytest/m,
  'setup.cfg': /^\[tool:pytest\]/m,
  'tox.ini': /^\[pytest\]/m,
}

/** The test tool that the project's own files name, from the nearest folder that names any. */
export function detectTool({ root, cwd }: Folders): RunnerName | undefined {
  for (const folder of [...foldersUpFrom(cwd)].filter((own) => isInside(root, own))) {
    const names = readdirSync(folder)
    const manifest = manifestOf({ root: folder, cwd: folder })
    const script = textOf(at(manifest, 'scripts', 'test')) ?? ''
    const scripted = (['vitest', 'jest'] as const).find((name) => new RegExp(`\\b${name}\\b`).test(script))
    if (scripted || /\bnode\b.* --test\b/.test(script)) return scripted ?? 'node'
    const declared = (['vitest', 'jest'] as const).find(
      (name) =>
        at(manifest, 'devDependencies', name) ??
        at(manifest, 'dependencies', name) ??
        manifest?.[name] ??
        names.find((file) => file.startsWith(`${name}.config.`)),
    )
    if (declared) return declared
    const hasSection = Object.entries(PYTEST_SECTIONS).some(([file, section]) =>
      section.test(decodeText(contentOf(join(folder, file)) ?? Buffer.alloc(0))),
    )
    if (hasSection || names.some((file) => /^(?:\.?pytest\.(?:ini|toml)|conftest\.py)$/.test(file))) return 'pytest'
    if (names.includes('go.mod')) return 'go'
  }
  return undefined
}
