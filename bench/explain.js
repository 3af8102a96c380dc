import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

/** Every line of the program is edited, and the last of them changes all its snapshots. */
function branchWith(cwd, hunks, tests) {
  const write = (name, text) => writeFileSync(join(cwd, name), text)
  const program = (factor) => Array.from({ length: hunks }, (_, index) => `v${index}=$((${factor} * 7))\n\n`).join('')
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=b', '-c', 'user.email=b@example.invalid', ...args], { cwd })
  mkdirSync(cwd)
  write('turnt.toml', `command = ". ./program.sh; echo {base} is $v${hunks - 1}"\n`)
  write('program.sh', program(2))
  for (let index = 0; index < tests; index++) {
    write(`t${index}.t`, '')
    write(`t${index}.out`, `t${index} is 14\n`)
  }
  git('init', '--quiet')
  git('add', '--all')
  git('commit', '--quiet', '--message=start')
  write('program.sh', program(30))
  return { words: goldgate('explain', 'HEAD', '*.t'), cwd, code: 1 }
}

/** Finding a cause must grow no faster than the branch. */
export const explain = () =>
  inScratch((folder) => {
    const times = measure({
      '200 hunks, 200 snapshots': branchWith(join(folder, 'small'), 200, 200),
      '2,000 hunks': branchWith(join(folder, 'hunks'), 2000, 200),
      '2,000 snapshots': branchWith(join(folder, 'snapshots'), 200, 2000),
    })
    const [small, hunks, snapshots] = Object.values(times)
    printTimes('goldgate explain, with one cause', times)
    target('2,000 hunks / 200', ratio(hunks, small), 10)
    target('2,000 snapshots / 200', ratio(snapshots, small), 10)
  })
