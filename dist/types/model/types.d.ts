/**
 * @asType integer
 * @minimum 0
 */
type Amount = number;
/**
 * @asType integer
 * @minimum 1
 */
type LineNumber = number;
/** @asType integer */
type Integer = number;
/** @minimum 0 */
type Measure = number;
/**
 * From 1, up to MAX_SHARDS.
 * @asType integer
 * @minimum 1
 * @maximum 10000
 */
type ShardNumber = number;
/** @pattern ^[0-9a-f]{64}$ */
type Sha256 = string;
/** @pattern ^[0-9a-f]{40,64}$ */
type GitId = string;
/**
 * Such as `1-3,7`.
 * @pattern ^[\d,-]*$
 */
type LineRanges = string;
/** @pattern ^\w*$ */
type Fingerprint = string;
/** @pattern ^#[0-9a-f]{6,8}$ */
type Colour = string;
export type Status = 'passed' | 'failed' | 'skipped' | 'todo';
export type Conclusion = 'success' | 'failure';
export declare const FAILURE_KINDS: readonly ["snapshot", "exit-code", "timeout", "crash", "interrupted", "assertion"];
export type FailureKind = (typeof FAILURE_KINDS)[number];
/** The SHA-256 of a snapshot as the test saw it, absent if it was missing, and of the output that would replace it. */
export interface Acceptance {
    before?: Sha256;
    after: Sha256;
    /** The file is to go. `after` is then that of no bytes. */
    removes?: true;
}
export interface Place {
    file: string;
    line?: LineNumber;
}
/** Some lines of a file, and those that replace them. They count from 0, and an end is not included. */
export type Span = [oldStart: Amount, oldEnd: Amount, newStart: Amount, newEnd: Amount];
export declare const OUTCOMES: readonly ["proved", "unsteady", "still-failing", "unproved"];
/** What the trials made of a failed snapshot's new value. */
export type SnapshotOutcome = (typeof OUTCOMES)[number];
/** A way in which output got worse: it has conflict markers, is empty or blank, is an error, or holds a value of such a kind. */
export type Sign = 'conflict' | 'empty' | 'error' | 'undefined' | 'nan' | 'object' | 'address' | 'path';
/** The `look` of empty rows that come or go. */
export declare const SPACE = "space";
/** Where two images differ, in pixels from the top left of the new one. */
export interface Region {
    x: Amount;
    y: Amount;
    width: Amount;
    height: Amount;
    /** The same for regions that changed alike, wherever they lie. */
    look: Fingerprint;
    /** The old and the new one, if only a colour changed. */
    colours?: [Colour, Colour];
    /** How many rows the image gains there, or loses. What is below has moved by that. */
    rows?: Integer;
}
/** A snapshot that report.html can show as a picture. A side is absent where its file is. */
export interface Image {
    type: 'png' | 'jpeg' | 'webp' | 'svg+xml';
    before?: Sha256;
    after?: Sha256;
    /** Of a PNG: that of the new one, or of one that is deleted. Absent until its sides have been compared. */
    size?: [width: Amount, height: Amount];
    /** Of two PNGs that were compared. Empty if no difference can be seen. */
    regions?: Region[];
}
/** How one snapshot differs, or two values that a failure has printed. */
export interface Diff {
    /** The snapshot's file, relative to the repository. */
    path?: string;
    /** The snapshot's key, in a file of many. */
    entry?: string;
    /** Its lines in the two files of `accept`, if it can be accepted without the file's other snapshots. */
    spans?: Span[];
    /** Unified hunks, expected → actual. For display: it may be shortened or redacted. */
    patch: string;
    /** Of one that is `binary`, or was too large and is `unread`, the patch is a sentence. No test uses an `obsolete` one. */
    kind?: 'binary' | 'unread' | 'obsolete';
    /** The snapshot's first line that differs. Absent when the snapshot does not exist. */
    line?: LineNumber;
    /** Names a difference that is hard to see, such as line ends. */
    note?: string;
    /** What the new value has and the old had not. Absent if `patch` alone shows the same. */
    signs?: Sign[];
    /** What the other tests that use its file made of it. `note` starts with this. */
    sharing?: string;
    /** Whether `patch` was cut to size. */
    shortened?: true;
    outcome?: SnapshotOutcome;
    /** Why it is unproved, unless `withheld` says so. */
    reason?: string;
    /** The whole file, with all its snapshots that are offered. */
    accept?: Acceptance;
    /** Why a snapshot that differs cannot be accepted. */
    withheld?: string;
    /** Only this snapshot is withheld, and others in its file are offered. */
    apart?: true;
    /** The snapshot stands in a source file, which is what accepting edits. */
    inline?: true;
    /** For a binary snapshot, the file that says the same in words. That one is shown, and both are accepted together. */
    twin?: string;
    image?: Image;
}
export interface Bench {
    /** Nanoseconds for one iteration, and the spread that libtest prints after `+/-`. */
    ns: Measure;
    deviationNs: Measure;
    mbPerSecond?: Measure;
    baselineNs?: Measure;
    /** For Go, what was taken off the name as the number of processors: `-8`, or nothing. */
    nameSuffix?: string;
}
/** The line with which a branch has skipped a test, marked it todo or given it another command. */
export interface SwitchOff extends Required<Place> {
    by: 'skip' | 'todo' | 'command';
    text: string;
}
export interface TestResult {
    /** A snapshot test's path, a Rust test's module path. */
    name: string;
    /** The Turnt environment, the crate and target, the JUnit class. */
    suite?: string;
    status: Status;
    /** How it failed. Absent where a report of an earlier release does not show it. */
    kind?: FailureKind;
    file?: string;
    line?: LineNumber;
    /** The innermost frame of its failure that is in the repository, where that is not its own place. */
    origin?: Place;
    durationMs?: number;
    message?: string;
    output?: string;
    diffs?: Diff[];
    todoPassed?: true;
    flaky?: true;
    /** It failed, and passed against the new snapshots. */
    mended?: true;
    bench?: Bench;
    /** Since the baseline. Absent when nothing changed, or there is no baseline. */
    change?: 'new-failure' | 'still-failing' | 'fixed' | 'added';
    /** Still failing, but with another diff than in the baseline. */
    failsDifferently?: true;
    /** Its status in the baseline, when it is newly skipped or newly marked todo. */
    was?: Status;
    switchedOff?: SwitchOff;
    /** A bench that is slower than in the baseline. */
    slower?: true;
    /** In a merged report, the matrix legs on which it failed or was flaky. */
    legs?: string[];
    /** The kind on each of `legs`, where they differ. */
    kinds?: FailureKind[];
    /** For a case of trybuild or trycmd, the Rust tests that may have run it. */
    parents?: string[];
    /** What a failed snapshot test ran, with its placeholders filled in. */
    command?: string;
    /** A shell command, run from the repository's root, that reruns only this test. */
    reproduce?: string;
    /** What the history says of a test that failed or was flaky, in words. */
    past?: string;
    /** A shell command, run from the repository's root, that accepts output which no patch can, such as an inline snapshot's. */
    acceptCommand?: string;
}
/** Something that went wrong with the run itself. */
export interface Problem {
    /** For those that later stages ask about. */
    code?: 'wrote-snapshots' | 'unknown-format' | 'outside-tests' | 'unexplained' | 'stopped-early' | 'coverage-file';
    message: string;
    file?: string;
    line?: LineNumber;
    /** Every test still ran to its end. Any other problem makes the run incomplete. */
    testsRan?: true;
}
/** One of the notes, which a later stage may find to be out of date. */
export interface CodedNote {
    code: 'no-diffs';
    message: string;
}
/** What one test, in one environment and on one leg, made of a snapshot. */
export interface Use extends Partial<Acceptance> {
    name: string;
    suite?: string;
    leg?: string;
    /** `broke`: it failed before there was output to compare. */
    outcome: 'matched' | 'differs' | 'broke' | 'not-run';
    /** The path by which the test knows the snapshot, when that leads through a symbolic link. */
    link?: string;
    /** Both hashes with LF line ends, when git gives this file CRLF in the checkout that ran. */
    lf?: Acceptance;
    /** Why this output is unfit to be a snapshot, or to be published. */
    unfit?: string;
    /** The base branch has changed the snapshot, so the pull request's head has another one than was tested. */
    behind?: true;
    /** What git passes the file through before it stores it, such as Git LFS. Only a clone can then commit it. */
    filter?: string;
    /** A tool's configuration says that the file is a snapshot, though its name does not. */
    known?: true;
    /** Its environment runs only when it is named. */
    optional?: true;
}
/** A file of snapshots, with the tests that use it. */
export interface SnapshotFile {
    /** From the repository's root, with symbolic links resolved. */
    path: string;
    uses: Use[];
    /** What the notes of its diffs start with. */
    note?: string;
}
export type CommittedStatus = 'added' | 'changed' | 'renamed' | 'removed';
/** A snapshot that a pull request touches. `line` is in the new text, and `patch` is empty if only metadata differs. */
export interface ChangedFile extends Pick<Diff, 'patch' | 'kind' | 'line' | 'note' | 'signs' | 'shortened' | 'image'> {
    path: string;
    status: CommittedStatus;
    /** Its path before it was renamed. */
    from?: string;
    /** git's id of its new content. Absent in the work tree. */
    blob?: GitId;
    /** It is a source file, and `entries` are its inline snapshots. */
    inline?: true;
    /** In a file of many snapshots, those that differ. They share out the hunks of `patch`, in order. */
    entries?: ChangedEntry[];
}
export interface ChangedEntry extends Pick<Diff, 'signs'> {
    /** Its key, which names its test. Empty for the lines above the first entry. */
    name: string;
    status: CommittedStatus;
    /** Its key before it was renamed. */
    from?: string;
    hunks: Amount;
}
/** The few places that still have a form which a common change has replaced everywhere else. */
export interface Leftover {
    was: string;
    /** What it became. Empty if it was removed, or did not always become the same. */
    now: string;
    /** The change that it belongs to, by the old and the new text of one of its edits. */
    edit: [before: string, after: string];
    /** How many places have lost the form, and how many still have it. */
    changed: Amount;
    total: Amount;
    /** The first of those. `name` is that of the test or the entry, where the file's does not say it. */
    places: {
        file: string;
        line: LineNumber;
        text: string;
        name?: string;
    }[];
}
/** A changed line of source, with the words of the snapshots' changes that its strings gain (`+word`) and lose (`-word`). */
export interface SourceClue extends Required<Place> {
    words: string[];
}
/** A snapshot's text after a shard's run: the output if it `differs`, and else the file, which `matched` or no test named. */
export interface SearchedText {
    path: string;
    role: 'differs' | 'matched' | 'unnamed';
    content: string;
}
/** What the review needs to know of the checkout, beyond the diffs. */
export interface Clues {
    leftovers?: Leftover[];
    sources?: SourceClue[];
    /** Snapshots that the branch has already changed, where the report has no `changes`. A failure may be their exception. */
    accepted?: ChangedFile[];
    /** Only in a shard's report. The merge searches them for leftovers. */
    texts?: SearchedText[];
    /** The snapshots were too many to search them all for leftovers. */
    partial?: true;
}
export interface Changes {
    /** What the files were compared with, when that is not a pull request's base. */
    since?: string;
    /** The commit that they were compared with, when they are those of another commit. */
    base?: GitId;
    /** They are what `--save` has just written. */
    saved?: true;
    files: ChangedFile[];
    clues?: Clues;
}
/** A run of changed lines in the branch's code. The lines are the new text's. */
export interface Hunk extends Required<Place> {
    endLine: LineNumber;
    /** Its diff. Empty if that is not text, or too long to keep. */
    patch: string;
    /** It is all of a file that has come or gone, or only the file's new name. */
    status?: Exclude<CommittedStatus, 'changed'>;
}
/**
 * What undoing hunks has shown. `no-edit`: it stays when all are undone. `tangled`: it goes with many, which could not
 * be undone apart. `unseen`: the sandbox did not give it. `unknown`: no trial could tell. `unfinished`: the time ran
 * out, or the run was cancelled.
 */
export type ExplanationKind = 'cause' | 'no-edit' | 'tangled' | 'unsteady' | 'unseen' | 'unknown' | 'unfinished';
/** One answer, for all the edits of snapshots that have got it. */
export interface Explanation {
    kind: ExplanationKind;
    /** `subject` is the snapshot's file, or else the test's name. `key` stands for one edit there. */
    symptoms: {
        subject: string;
        key: Fingerprint;
    }[];
    /** Of a `cause`. Undoing them together has undone the edits, and undoing fewer has not. */
    hunks?: Hunk[];
    /** Where the cause is known to be, if not in which hunks. */
    files?: string[];
}
/** One setting in which the tests ran. */
export interface Leg {
    /** What sets it apart from the report's other legs. */
    label: string;
    name?: string;
    job?: string;
    matrix?: string;
    variables?: string;
}
export interface CoveredFile {
    path: string;
    hit: LineRanges;
    missed: LineRanges;
    /** The lines that the pull request adds or changes. */
    changed?: LineRanges;
    /** Changed lines that no tool counts, and that go on from something on `line` that never ran. */
    continued?: {
        line: Integer;
        changed: LineRanges;
    }[];
    /** Lines that ran and did not change, but whose statement goes on over a changed line that no tool counts. */
    continuedHit?: LineRanges;
}
/** A changed source file that no coverage file mentions. */
export interface UnmentionedFile {
    path: string;
    /** Its changed lines that may hold code to run. Empty if only imports and types changed. */
    changed: LineRanges;
    /** It is new, and lies beside measured files of its language. Under a `minimum` it counts as not run. */
    isExpected?: true;
}
export interface Coverage {
    files: CoveredFile[];
    unmentioned?: UnmentionedFile[];
    /** Whether the changed lines are known. */
    compared?: true;
    /** Signs that it is of another version of the code. Under a `minimum` each is a problem. */
    doubts?: string[];
    /** The `min-coverage` that this report was held to. */
    minimum?: Measure;
    /** Of all lines, in the baseline. */
    baselinePercent?: Measure;
}
/** The runs before this one, the oldest first. */
export interface History {
    branch?: string;
    /** Empty for a run whose commit is unknown. */
    commits: string[];
    /** A letter for each run: `f` failed, `k` flaky, `.` neither. */
    tests: {
        name: string;
        suite?: string;
        outcomes: string;
    }[];
}
export interface Counts {
    total: Amount;
    passed: Amount;
    failed: Amount;
    skipped: Amount;
    todo: Amount;
    flaky: Amount;
}
/** Which tests a run was asked for. */
export interface Selection {
    /** Sorted fingerprints of its commands, each with the inputs that choose tests. */
    keys: Fingerprint[];
    /** What its tools said that they would run: each test, or only each file or package. */
    announced?: 'tests' | 'files';
}
/** What a runner or a format yields, before the gate has judged it. */
export interface Results {
    tests: TestResult[];
    problems: Problem[];
    /** Worth knowing, but no reason to fail. */
    notes?: string[];
    codedNotes?: CodedNote[];
    /** What the tests were compared with, and those of its tests that are gone. */
    baseline?: {
        source: string;
        removed: Pick<TestResult, 'name' | 'suite'>[];
    };
    /** What the update command changed for no known test, each under its file's name. They are not counted. */
    unowned?: TestResult[];
    snapshots?: SnapshotFile[];
    /** Where the tests ran, when they come from stored reports. */
    legs?: Leg[];
    /** Of the `run` command. */
    exitCode?: Integer;
    /** Signs that a failed test kept others from running. */
    stoppedEarly?: string[];
    /** Absent if goldgate only read the results. */
    selection?: Selection;
    /** The snapshots that are already committed. They have no part in the verdict. */
    changes?: Changes;
    /** For the review of the failures. */
    clues?: Clues;
    /** What has caused the changes, of the failures and of `changes`. */
    explanations?: Explanation[];
    coverage?: Coverage;
    history?: History;
    /** No tests were to run, as under `runner: none`. */
    reviewOnly?: true;
}
export declare const MAX_SHARDS = 10000;
export interface Shard {
    index: ShardNumber;
    count: ShardNumber;
    /** A fingerprint of the list of tests that was split. */
    plan?: string;
    /** The name of the jobs that ran side by side, when the CI service numbered them and goldgate split nothing. */
    of?: string;
}
/** Which part of which workflow run a report is. */
export interface Part {
    run?: string;
    attempt?: Amount;
    job?: string;
    event?: string;
    branch?: string;
    commit?: string;
    /** The matrix's values, and the same with their names. */
    leg?: string;
    variables?: string;
    shard?: Shard;
}
export interface Report extends Results {
    version: 1;
    /** Counts the releases that have added fields to this version. Absent in a report of 0.1.0 or before. */
    revision?: Amount;
    name: string;
    conclusion: Conclusion;
    /** Whether every test is known to have run. Absent in reports of earlier releases. */
    complete?: boolean;
    counts: Counts;
    part?: Part;
}
export {};
