import { join } from 'node:path'
import { JOB } from './desk.js'
import { commitAll, folder, report } from './project.js'
import { CACHE, crate, pathWith } from './tools.js'

export const nextestBin = () => crate('cargo-nextest', '0.9.152')

/** One build folder for each test file, kept between runs so that the dependencies compile once. */
export function rustEnv(name) {
  return {
    CARGO_TARGET_DIR: join(CACHE, `target-${name}`),
    PATH: pathWith(nextestBin()),
    RUST_BACKTRACE: '0',
    // At a desk, each test's update would compile them again in its copy.
    ...JOB,
  }
}

let crates = 0

/** A package of its own name, since the build folder is shared. */
export function rustPackage(files, manifest = '') {
  const header = `[package]\nname = "sample"\nversion = "0.${process.pid}.${crates++}"\nedition = "2021"\n`
  return commitAll(folder({ 'Cargo.toml': header + manifest, '.gitignore': 'Cargo.lock\ntarget\n', ...files }))
}

export function rustRunner(env) {
  return (runner, dir, args = [], extra = {}) =>
    report(dir, ['run', `--runner=${runner}`, ...args], { env: { ...env(), ...extra } })
}
