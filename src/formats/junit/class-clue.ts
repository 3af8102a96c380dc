import type { Clue } from '../../model/findings.js'

const JVM_EXTENSIONS = ['java', 'kt', 'scala', 'groovy']

/** The files that a class name may stand for: a path, a JVM class, or a Python module with a class in it. */
export function classClue(name: string, classname: string | undefined, suiteName: string): Clue {
  const paths = [classname, suiteName].filter((text): text is string => /^\S{1,1024}\.[a-z]{1,4}$/.test(text ?? ''))
  const parts = /^[\w$.]{1,1024}$/.test(classname ?? '') ? (classname?.split('$')[0] ?? '').split('.') : []
  const stem = parts.join('/')
  const modules = [stem, parts.slice(0, -1).join('/')].filter(Boolean).map((module) => `${module}.py`)
  // lit names a case after its file, and its class after the suite and the folders.
  const folders = classname?.split(/[./]/).slice(1) ?? []
  const files = /^[\w.+-]{1,255}\.\w{1,8}$/.test(name) ? [[...folders, name].join('/'), name] : []
  return {
    sources: [
      ...files,
      ...paths,
      ...(stem ? JVM_EXTENSIONS.map((extension) => `${stem}.${extension}`) : []),
      ...modules,
    ],
    symbols: [...parts.slice(-1), /^\w*/.exec(name)?.[0] ?? ''],
  }
}
