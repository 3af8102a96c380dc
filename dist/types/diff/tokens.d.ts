/** A stretch of a changed line, as it was and as it is. */
export type Piece = [before: string, after: string];
/** How many characters two lines share at the start and at the end, without cutting a token. */
export declare function sharedEnds(before: string, after: string): [head: number, tail: number];
/** Cuts a line and its replacement into the stretches that stay and those that change. */
export declare function piecesOf(before: string, after: string): Piece[];
