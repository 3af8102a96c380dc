/** A stretch of a changed line, as it was and as it is. */
export type Piece = [before: string, after: string];
/** Cuts a line and its replacement into the stretches that stay and those that change. */
export declare function piecesOf(before: string, after: string): Piece[];
