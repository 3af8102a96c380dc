import type { Diff, TestResult } from '../model/types.js';
import { type LineEdit } from './edits.js';
import { type EditGroup } from './families.js';
/** One change, wherever it was made. */
export interface Cluster {
    kind: 'cluster';
    /** Edits that always come together, such as the lines of one block. */
    parts: EditGroup[];
    /** The example's test comes first. */
    tests: TestResult[];
    lines: number;
    /** Its diffs have only this change. */
    example: Diff[];
}
/** What one test has in common with no other. */
export interface Single {
    kind: 'single';
    tests: [TestResult];
    lines: number;
    /** Unset when that is all that it has. */
    edits?: LineEdit[];
    /** Whether it also has changes that others share. */
    isOdd?: boolean;
    /** Those of its diffs that were not split into edits. */
    whole: Diff[];
}
export interface Clustered {
    singles: Single[];
    clusters: Cluster[];
    /** Changed lines past the limit. Their tests are singles. */
    unsorted: number;
}
/** Splits the tests' diffs into edits, and gathers those across tests. */
export declare function clusterDiffs(tests: readonly TestResult[]): Clustered;
/** The diffs that these edits come from, with only them. */
export declare function diffsWith(edits: readonly LineEdit[]): Diff[];
export declare function diffsOf({ tests: [test], edits, whole }: Single): Diff[];
