import { namesPackage, programPattern, scriptIn } from './manifest.js'
import type { Tool } from './tool.js'

/** The part of its description that every tool with a driver shares. */
export function heardTool(name: string): Pick<Tool, 'runners'> {
  return { runners: { [name]: { unused: ['envs', 'runner-version'], isHeard: true } } }
}

/** The same for an npm package, with how it is recognised. */
export function packageTool(name: string, title: string): Tool {
  return {
    ...heardTool(name),
    sign: `${title} in package.json`,
    inScript: programPattern(name),
    claimsFolder(folder) {
      if (namesPackage(name, folder)) return 'surely'
      // For a package below the one that has the script.
      return programPattern(name).test(scriptIn(folder, 'test') ?? '') ? 'maybe' : undefined
    },
    suite: { language: 'JavaScript', title: `${title} tests` },
  }
}
