import type { Piece } from '../diff/tokens.js';
import type { TestResult } from '../model/types.js';
import { type LineEdit } from './edits.js';
/** Edits that a reader can take as one. */
export interface EditGroup {
    edits: LineEdit[];
    /** Set when they are not all the same. `…` stands for what differs, and `#` for a number. */
    pattern?: Piece;
    /** What they have in place of it, the rarest first. */
    variants?: LineEdit[];
}
export declare function testsOf(edits: readonly LineEdit[]): Set<TestResult>;
/** Joins groups that differ only in a detail, where there are so many of them that the detail is expected to differ. */
export declare function intoFamilies(exact: EditGroup[]): EditGroup[];
