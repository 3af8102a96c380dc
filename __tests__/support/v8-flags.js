/**
 * For the processes that run the quick tests, on Node of this major version. Most of their code runs too briefly to
 * earn back the time that V8 takes to optimise it, and no core is free for V8's helper threads.
 */
export function v8Flags(major = Number.parseInt(process.versions.node, 10)) {
  const optimiseLate = major > 20 ? '--invocation-count-for-turbofan=30000' : '--interrupt-budget=1500000'
  return [optimiseLate, '--no-turbo-inlining', '--single-threaded-gc']
}
