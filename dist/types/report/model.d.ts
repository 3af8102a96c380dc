export type Status = 'passed' | 'failed' | 'skipped' | 'todo';
export type Conclusion = 'success' | 'failure';
/** The SHA-256 of a snapshot as the test saw it, absent if it was missing, and of the output that would replace it. */
export interface Acceptance {
    before?: string;
    after: string;
}
export interface Diff {
    /** The snapshot file, relative to the repository. */
    path?: string;
    /** Unified hunks, expected → actual. For display: it may be shortened or redacted. */
    patch: string;
    /** The snapshot's first line that differs. Absent when the snapshot does not exist. */
    line?: number;
    /** Names a difference that is hard to see, such as line ends. */
    note?: string;
    /** Whether `patch` was cut to size. */
    shortened?: true;
    accept?: Acceptance;
    /** Why a snapshot that differs cannot be accepted. */
    withheld?: string;
}
export interface Bench {
    /** Nanoseconds for one iteration, and the spread that libtest prints after `+/-`. */
    ns: number;
    deviationNs: number;
    mbPerSecond?: number;
}
export interface TestResult {
    /** A snapshot test's path, a Rust test's module path. */
    name: string;
    /** The Turnt environment, the crate and target, the JUnit class. */
    suite?: string;
    status: Status;
    file?: string;
    line?: number;
    durationMs?: number;
    message?: string;
    output?: string;
    diffs?: Diff[];
    todoPassed?: true;
    flaky?: true;
    bench?: Bench;
    /** A shell command, run from the repository's root, that reruns only this test. */
    reproduce?: string;
    /** A shell command, run from the repository's root, that accepts output which no patch can, such as an inline snapshot's. */
    acceptCommand?: string;
}
/** Something that went wrong with the run itself. */
export interface Problem {
    message: string;
    file?: string;
    line?: number;
}
export interface Counts {
    total: number;
    passed: number;
    failed: number;
    skipped: number;
    todo: number;
    flaky: number;
}
/** What a runner or a format yields, before the gate has judged it. */
export interface Results {
    tests: TestResult[];
    problems: Problem[];
    /** Worth knowing, but no reason to fail. */
    notes?: string[];
}
export interface Report extends Results {
    version: 1;
    name: string;
    conclusion: Conclusion;
    counts: Counts;
}
