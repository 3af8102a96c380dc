import type { Problem, Report, Results, TestResult } from './types.js';
export declare const FAIL_ON: readonly ["failed", "new", "flaky", "todo-passed", "slower", "nothing"];
export type FailOn = (typeof FAIL_ON)[number];
export interface GateOptions {
    /** The report's title. Default: `Tests`. */
    name?: string;
    /** Default: `['failed']`. */
    failOn?: readonly FailOn[];
    /** Whether a run with no tests may pass. Default: false. */
    allowEmpty?: boolean;
}
export declare const DEFAULT_NAME = "Tests";
export declare const NO_TESTS = "No tests ran. If that is expected, set allow-empty.";
/** Counts the results and gives the verdict. */
export declare function gate(results: Results, options?: GateOptions): Report;
/** Whether there are tests, and each has skipped itself. */
export declare function areAllSkipped(tests: readonly TestResult[]): boolean;
export declare function allSkippedProblem(tests: readonly TestResult[]): Problem;
/** Whether every test is known to have run to its end. */
export declare function isComplete({ problems, stoppedEarly }: Pick<Results, 'problems' | 'stoppedEarly'>): boolean;
/** Whether this test alone turns the gate red. */
export declare function blocks(test: TestResult, failOn: readonly FailOn[]): boolean;
/** Without a baseline, every failure is new. */
export declare function isNewFailure(test: TestResult): boolean;
