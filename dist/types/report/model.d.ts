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
    baselineNs?: number;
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
    /** Since the baseline. Absent when nothing changed, or there is no baseline. */
    change?: 'new-failure' | 'still-failing' | 'fixed' | 'added';
    /** Still failing, but with another diff than in the baseline. */
    failsDifferently?: true;
    /** Its status in the baseline, when it is newly skipped or newly marked todo. */
    was?: Status;
    /** A bench that is slower than in the baseline. */
    slower?: true;
    /** In a merged report, the matrix legs on which it failed or was flaky. */
    legs?: string[];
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
    /** What the tests were compared with, and those of its tests that are gone. */
    baseline?: {
        source: string;
        removed: Pick<TestResult, 'name' | 'suite'>[];
    };
}
export interface Shard {
    /** From 1. */
    index: number;
    count: number;
    /** A fingerprint of the list of tests that was split. */
    plan?: string;
}
/** Which part of which workflow run a report is. */
export interface Part {
    run?: string;
    attempt?: number;
    job?: string;
    leg?: string;
    shard?: Shard;
}
export interface Report extends Results {
    version: 1;
    name: string;
    conclusion: Conclusion;
    counts: Counts;
    part?: Part;
}
