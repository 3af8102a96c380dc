import { type AcceptPlan } from '../accept/plan.js';
import { type CoverageFigures } from '../model/coverage.js';
import type { Report, Status, TestResult } from '../model/types.js';
import { type ChangesReading } from './changes.js';
import type { Reading } from './types.js';
export type SuiteTotals = Record<Status, number> & {
    ms: number;
};
declare const NOTABLE: {
    /** New failures first, then those that fail in a new way. */
    failed: (test: TestResult) => true | undefined;
    stillFailing: (test: TestResult) => boolean;
    todo: (test: TestResult) => boolean;
    todoPassed: (test: TestResult) => true | undefined;
    flaky: (test: TestResult) => true | undefined;
    skipped: (test: TestResult) => boolean;
    benches: (test: TestResult) => import("../model/types.js").Bench | undefined;
    fixed: (test: TestResult) => boolean;
    weakened: (test: TestResult) => Status | undefined;
};
/** What a reader needs of a report, worked out once for every renderer. */
export interface Review {
    report: Report;
    /** Every test but the plain passes. */
    remarkable: TestResult[];
    /** The tests that are listed by name, by what became of them. */
    notable: Record<keyof typeof NOTABLE, TestResult[]>;
    /** Suites with failures come first. */
    suites: [name: string, totals: SuiteTotals][];
    /** The failures that are new or different, and those that the baseline has. */
    fresh: Reading;
    old: Reading;
    changes?: ChangesReading;
    plan: AcceptPlan;
    coverage?: CoverageFigures;
    slowest: TestResult[];
}
export declare function isRemarkable({ status, todoPassed, flaky, bench, change }: TestResult): boolean;
export declare function reviewOf(report: Report): Review;
export {};
