import type { Runner } from './context.js'
import type { Driver } from './driver.js'
import { namesPackage, programPattern, scriptIn } from './manifest.js'
import type { Tool } from './tool.js'

type Load = () => Promise<{ driver: Driver; runner: Runner }>

/** The part of its description that every tool with a driver shares. */
export function heardTool(name: string, load: Load): Pick<Tool, 'runners' | 'driver'> {
  return {
    runners: { [name]: { load: async () => (await load()).runner, unused: ['envs', 'runner-version'] } },
    driver: async () => (await load()).driver,
  }
}

/** The same for an npm package, with how it is recognised. */
export function packageTool(name: string, title: string, load: Load): Tool {
  return {
    ...heardTool(name, load),
    sign: `${title} in package.json`,
    inScript: programPattern(name),
    ownsFolder: (folder) => namesPackage(name, folder),
    // For a package below the one that has the script.
    mayOwnFolder: (folder) => programPattern(name).test(scriptIn(folder, 'test') ?? ''),
    suite: { language: 'JavaScript', title: `${title} tests` },
  }
}
