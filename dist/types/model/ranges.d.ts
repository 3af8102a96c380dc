/** Sorted, disjoint runs of lines, each with its first and last. No operation here takes time by the line. */
export type Ranges = [first: number, last: number][];
export declare function joinRanges(ranges: Ranges): Ranges;
export declare function without(ranges: Ranges, others: Ranges): Ranges;
export declare function includes(ranges: Ranges, line: number): boolean;
export declare const rangesOf: (lines: number[]) => Ranges;
export declare const within: (ranges: Ranges, others: Ranges) => Ranges;
export declare const sizeOf: (ranges: Ranges) => number;
export declare const formatRanges: (ranges: Ranges) => string;
export declare function parseRanges(text?: string): Ranges;
