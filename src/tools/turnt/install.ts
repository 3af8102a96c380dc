import { closeSync, existsSync, openSync, readSync } from 'node:fs'
import { join } from 'node:path'
import { onPath } from '../../process/on-path.js'
import { cachedTool } from '../../run/tool-cache.js'
import type { Context } from '../context.js'

const PINNED_TURNT = '1.12.0'

const inVenv = (program: string): string =>
  process.platform === 'win32' ? `Scripts\\${program}.exe` : `bin/${program}`

/** The words that start Turnt: the one on PATH unless a version is asked for, else one from the tool cache. */
export async function turntCommand(requested: string | undefined, context: Context): Promise<string[]> {
  const found = requested ? undefined : onPath('turnt', context.env)
  if (found) return honouringPythonPath(found)
  const version = requested ?? PINNED_TURNT
  const installers = (folder: string): string[][][] => {
    const python = join(folder, inVenv('python'))
    const pip = [python, '-m', 'pip', 'install', '--disable-pip-version-check', '--no-input', `turnt==${version}`]
    const uv = [
      ['uv', 'venv', '--no-project', folder],
      ['uv', 'pip', 'install', '--python', python, `turnt==${version}`],
    ]
    return [uv, [[onPath('python3', context.env) ? 'python3' : 'python', '-m', 'venv', folder], pip]]
  }
  // A venv links to the Python that made it, which a new runner image may have dropped.
  const intact = (folder: string): boolean => existsSync(join(folder, inVenv('python')))
  const tool = { name: 'turnt', version, program: inVenv('turnt'), installers, intact, needs: 'uv or python3' }
  return [await cachedTool(tool, context)]
}

/** pipx starts its scripts with `python -E`, which would keep the recorder out. */
function honouringPythonPath(script: string): string[] {
  const head = Buffer.alloc(512)
  try {
    const file = openSync(script, 'r')
    readSync(file, head)
    closeSync(file)
  } catch {
    return [script]
  }
  const python = /^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(head.toString())?.[1]
  return python ? [python, script] : [script]
}
