import { execFileSync } from 'node:child_process'
import { join, relative } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folder, repository } from '../support/project.js'
import { changes } from '../support/read.js'
import { redRun, roundTrip } from '../support/round-trip.js'
import { pathWith } from '../support/tools.js'

// The test has its snapshot's folder compiled in, and that path is also what it prints.
const SOURCES = {
  '.gitignore': 'build\n',
  'a.golden': 'old\n',
  'check.c': `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int check(void) {
  char want[999] = "", *got = "new at " SRC "\\n";
  FILE *file = fopen(SRC "/a.golden", getenv("BLESS") ? "w" : "r");
  if (getenv("BLESS")) return fputs(got, file) < 0;
  fgets(want, sizeof want, file);
  printf("1..1\\n%s 1 - a\\n", strcmp(want, got) ? "not ok" : "ok");
  return 0;
}`,
  'main.c': 'int check(void); int main(void) { return check(); }',
  'start.py': "import subprocess\nsubprocess.run(['/'.join(['build', 'check'])])\n",
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.10)
project(check C)
add_executable(check main.c check.c)
target_compile_definitions(check PRIVATE SRC="\${CMAKE_SOURCE_DIR}")`,
}
const CC = `cc -g -DSRC="\\"$PWD\\""`
const LIBRARY = (to) => `${CC} -shared -fPIC check.c -o ${to}/libcheck.so.1`
const LINKED = (from, rpath) => `cc main.c -L${from} -l:libcheck.so.1 -Wl,-rpath,${rpath}`

function built(command, files = SOURCES) {
  const [dir, prefix] = [repository(files), folder({ 'bin/keep': '', 'lib/keep': '' })]
  const env = { PREFIX: prefix, PATH: pathWith(join(prefix, 'bin')) }
  execFileSync('sh', ['-ec', `mkdir build; ${command}`], { cwd: dir, env: { ...process.env, ...env } })
  return { dir, prefix, env }
}
const commands = (command) => [`--run=${command}`, `--update=export BLESS=1; ${command}`]

describe("an update with the checkout's path compiled in writes in the copy:", () => {
  test.each([
    ['a program', `${CC} main.c check.c -o build/check`, 'build/check'],
    ['one that a script starts', `${CC} -O2 main.c check.c -o build/check`, 'python3 start.py'],
    [
      'a library',
      `${LIBRARY('build')}; chmod -x build/*; ${LINKED('build', '$PWD/build')} -o build/check`,
      'build/check',
    ],
    ['a program on PATH', `${CC} main.c check.c -o $PREFIX/bin/check`, 'check'],
    ['one that is named by its path', `${CC} main.c check.c -o $PREFIX/check`, '$PREFIX/check'],
    [
      'an installed library',
      `${LIBRARY('$PREFIX/lib')}; ${LINKED('$PREFIX/lib', '$PREFIX/lib')} -o $PREFIX/bin/check`,
      'check',
    ],
    [
      'an installed program that finds a library by its own place',
      `echo 'int other;' | cc -shared -xc - -o $PREFIX/lib/libcheck.so.1
       ${CC} check.c main.c -Wl,--no-as-needed -L$PREFIX/lib -l:libcheck.so.1 -Wl,-rpath,'$ORIGIN/../lib' -o $PREFIX/bin/check`,
      'check',
    ],
    ['one that Ninja builds first', 'cmake -G Ninja -B build; ninja -C build', 'ninja -C build >&2; build/check'],
  ])('%s', async (_, build, command) => {
    const { dir, env } = built(build)
    await redRun(dir, commands(command), { env })
    // The second time, the copy's programs are those of the first.
    const red = await roundTrip(dir, commands(command), { env })
    expect(changes(red.test('a'))).toEqual(['-old', `+new at ${dir}`])
  })

  test('a Go program that reads the path from its line tables', async () => {
    const { dir, env } = built('go build -o $PREFIX/bin/check .', {
      'a.golden': 'old\n',
      'go.mod': 'module example.invalid/m\ngo 1.20\n',
      'main.go': `package main
import ("fmt"; "os"; "path/filepath"; "runtime")
func main() {
  _, file, _, _ := runtime.Caller(0)
  path := filepath.Join(filepath.Dir(file), "a.golden")
  if os.Getenv("BLESS") != "" { os.WriteFile(path, []byte("new\\n"), 0o644) }
  if want, _ := os.ReadFile(path); string(want) == "new\\n" { fmt.Println("1..1\\nok 1 - a") } else { fmt.Println("1..1\\nnot ok 1 - a") }
}`,
    })
    await roundTrip(dir, commands('check'), { env })
  })
})

test('a build folder outside the checkout is refused, and works once it is named as the note says', async () => {
  const { dir, prefix } = built(`${CC} main.c check.c -o $PREFIX/lib/check`)
  const red = await redRun(dir, commands(`cd ${prefix}/lib; ./check`))
  expect([red.patch, red.notes]).toEqual(['', [expect.stringMatching(/lib\/check has the checkout's path.*\.\.\//)]])
  await roundTrip(dir, commands(`cd ${relative(dir, prefix)}/lib; ./check`))
})
