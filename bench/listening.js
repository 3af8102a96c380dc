import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { goldgate, inScratch, measure, printTimes, ratio } from './measure.js'

const STARTS = 100

/** The worst case for the listeners: a harness whose every test starts Node, which does next to nothing. */
export const listening = () =>
  inScratch((cwd) => {
    writeFileSync(join(cwd, 'test.js'), "console.log('ok')")
    const command = `--run=echo 1..${STARTS}; for i in $(seq ${STARTS}); do node test.js; done`
    const env = { XDG_CACHE_HOME: inScratch((cache) => cache) }
    const times = measure({
      listening: { words: goldgate('run', command), cwd, env },
      'with format set': { words: goldgate('run', command, '--format=tap'), cwd, env },
    })
    printTimes(`A command that starts Node ${STARTS} times`, times)
    console.log(`\nlistening against not: ${ratio(times.listening, times['with format set']).toFixed(2)}`)
  })
