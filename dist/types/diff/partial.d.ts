export interface PartialPatch {
    patch: string;
    /** Where it starts to differ, in the old text and in the new. Absent when the patch has no line numbers. */
    oldLine?: number;
    newLine?: number;
}
/** Rows of a patch that make one change: a removed line, an added line, or one that became the other. -1 for none. */
export interface RowPair {
    minus: number;
    plus: number;
}
/** A patch's rows with only some of its changes. The others appear as already made. */
export declare function partialPatch(rows: readonly string[], wanted: readonly RowPair[]): PartialPatch;
