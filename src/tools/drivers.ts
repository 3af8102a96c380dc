import type { Driver } from './driver.js'

/** Of the tools that are heard inside any command. Loaded on use, so that reading result files starts fast. */
export async function loadDrivers(): Promise<Driver[]> {
  const modules = await Promise.all([
    import('./vitest/driver.js'),
    import('./jest/driver.js'),
    import('./ava/driver.js'),
    import('./mocha/driver.js'),
    import('./bun/driver.js'),
    import('./playwright/driver.js'),
    import('./node/driver.js'),
    import('./pytest/driver.js'),
  ])
  return modules.map(({ driver }) => driver)
}

export async function loadDriver(tool: string): Promise<Driver> {
  return (await loadDrivers()).find(({ name }) => name === tool) as Driver
}
