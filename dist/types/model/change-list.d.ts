import type { Conclusion, Counts } from './types.js';
/** A reason to look at a change. */
export type Flag = 'warning' | 'exception' | 'check';
/** A run of changed lines in the new source. */
export interface ChangeCause {
    file: string;
    /** @asType integer */
    line: number;
    /** @asType integer */
    endLine: number;
}
export interface ListedChange {
    /** @pattern ^[a-z]\d[0-9a-z]{4}$ */
    id: string;
    title: string;
    flag: Flag | null;
    /**
     * Of snapshots or, for a failure that has none, of tests.
     * @asType integer
     */
    count: number;
    /**
     * The first ten names.
     * @maxItems 10
     */
    tests: string[];
    /** Hunks of one snapshot's diff, in which a line that starts with `@@` marks each gap. Without a diff, what the test printed. */
    example: string;
    /** What the example does not show, such as the values that differ from place to place. */
    facts?: string[];
    /** Whether `goldgate accept --change` has anything to write for it. */
    canAccept: boolean;
    /** It is on the branch already, and no test fails for it. */
    committed?: true;
    /** Only what a trial has shown. */
    causes: ChangeCause[];
}
export interface ChangeList {
    version: 1;
    conclusion: Conclusion;
    counts: Counts;
    /** The first line of the first few. A run can fail for these with no change at all. */
    problems: string[];
    /** What the review could not do, and what accepting leaves out. */
    notes: string[];
    /** In the report's order. */
    changes: ListedChange[];
    /** The changes for which there was no room. Those with a flag go last. */
    leftOut?: {
        /** @asType integer */
        changes: number;
        /** @asType integer */
        flagged: number;
        note: string;
    };
}
