// An old release and the newest one of every tool and plugin whose insides goldgate hooks.
// GOLDGATE_TEST_LATEST=1 tries whatever the registries have today in their place. It needs an empty tool cache.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { commitAll, folder } from './project.js'
import { npmBin, npmPackages, pathWith, pipPackages } from './tools.js'

const PINNED = {
  old: {
    ...{ node: '20.20.2', jest: '27.5.1', vitest: '1.6.1', ava: '5.3.1', mocha: '10.8.2', bun: '1.3.5' },
    '@playwright/test': '1.44.1',
    ...{ pytest: '7.4.4', syrupy: '4.6.1', 'inline-snapshot': '0.12.1', 'pytest-regressions': '2.5.0' },
    ...{ 'pytest-xdist': '3.3.1', 'pytest-cov': '4.1.0', tox: '4.11.4', click: '8.1.8' },
  },
  newest: {
    ...{ node: '26.15.1', jest: '30.5.2', vitest: '5.1.2', ava: '8.6.0', mocha: '12.0.3', bun: '1.5.0' },
    '@playwright/test': '1.66.1',
    ...{ pytest: '9.2.0', syrupy: '8.0.2', 'inline-snapshot': '0.38.0', 'pytest-regressions': '3.0.0' },
    ...{ 'pytest-xdist': '3.9.0', 'pytest-cov': '7.1.0', tox: '4.71.1' },
  },
}

export const RELEASES = process.env.GOLDGATE_TEST_LATEST ? ['latest'] : Object.keys(PINNED)

const versionOf = (name, release) => PINNED[release]?.[name] ?? 'latest'
const requirementOf = (name, release) => (PINNED[release] ? `${name}==${versionOf(name, release)}` : name)
const PYTEST = ['pytest', 'syrupy', 'inline-snapshot', 'pytest-regressions', 'pytest-xdist', 'pytest-cov']

export const pipRelease = (release, ...names) => pipPackages(...names.map((name) => requirementOf(name, release)))

export function modulesOf(tool, release) {
  const isPackage = tool !== 'node' && tool !== 'bun'
  // Mocha has no snapshots of its own.
  const plugins = tool === 'mocha' ? ['chai@4.4.0', 'mocha-chai-jest-snapshot@1.1.7'] : []
  return isPackage ? npmPackages(`${tool}@${versionOf(tool, release)}`, ...plugins) : folder()
}

/** A repository with this release of a JavaScript tool, on the Node of its time. */
export function javascriptProject(tool, release, files, modules = modulesOf(tool, release)) {
  const dir = folder({ '.gitignore': 'node_modules\n', 'package.json': '{}', ...files })
  symlinkSync(modules, join(dir, 'node_modules'))
  const bunPackage = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`
  const bun = tool === 'bun' ? [npmBin(bunPackage, versionOf('bun', release), 'bun')] : []
  const env = { PATH: pathWith(npmBin('node', versionOf('node', release)), ...bun), npm_config_offline: 'true' }
  return { dir: commitAll(dir), options: { cwd: dir, env } }
}

/** A repository with this release of pytest and of its plugins. */
export function pythonProject(release, files) {
  const dir = folder({ '.gitignore': '.pytest_cache\n.inline-snapshot\n.coverage*\n.tox\n', ...files })
  // The old inline-snapshot calls click in a way that later releases refuse.
  const packages = release === 'old' ? [...PYTEST, 'click'] : PYTEST
  const env = { PATH: pathWith(pipRelease(release, ...packages)), PYTHONDONTWRITEBYTECODE: '1' }
  return { dir: commitAll(dir), options: { cwd: dir, env } }
}
