import type { RowPair } from '../diff/partial.js';
import type { Diff, TestResult } from '../model/types.js';
/** One diff of one test. */
export interface Sheet {
    test: TestResult;
    diff: Diff;
    /** Its patch's rows, once something needs them again. Kept for all, they would double the memory. */
    rows?: string[];
    /** What must be the same for two edits to be one change, besides their text. */
    circumstances: string;
}
export type EditKind = 'replaced' | 'number' | 'renumbered' | 'indented' | 'inserted' | 'removed' | 'moved';
/** The smallest change: a stretch of a line, or a whole line. A line may have several. */
export interface LineEdit extends RowPair {
    sheet: Sheet;
    /** Numbers the runs of changed rows, across all sheets. */
    block: number;
    kind: EditKind;
    before: string;
    after: string;
    /** Where `after` starts in its line. */
    offset: number;
    /** Equal for edits that are exactly the same change. */
    key: string;
    /** Whether its line has no other. */
    alone: boolean;
    /** For a line with no word, such as a brace: the line that it goes with. */
    anchor?: LineEdit;
}
/** Stands at the end of a line that has no line end. */
export declare const NO_NEWLINE = "\u2404";
export declare const masked: (text: string) => string;
export declare function rowsOf(sheet: Sheet): string[];
export declare function lineOf(sheet: Sheet, row: number): string;
/** The number that a token starts with or, in a name, its last. */
export declare function numberIn(token: string): number;
/** Splits a diff into edits. Every changed row is in at least one. Its blocks are numbered from `firstBlock`. */
export declare function editsOf(sheet: Sheet, firstBlock: number): LineEdit[];
