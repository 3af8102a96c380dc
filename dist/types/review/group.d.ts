import { type Piece } from '../diff/tokens.js';
import type { TestResult } from '../model/types.js';
/** Failures that changed in the same way and in no other. */
export interface Group {
    tests: TestResult[];
    /** Absent when they have the same removed and added lines instead. */
    replacements?: Piece[];
}
export interface Grouped {
    lone: TestResult[];
    /** The smallest first, since the rare change is the one to look at. */
    groups: Group[];
}
export declare function groupFailures(failed: readonly TestResult[]): Grouped;
