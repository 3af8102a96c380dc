import { type Ranges } from './ranges.js';
import type { Coverage, CoveredFile } from './types.js';
export interface Share {
    hit: number;
    all: number;
}
export interface AbsentFile {
    file: string;
    /** How many of its lines of code changed. */
    lines: number;
}
export interface CoverageFigures {
    total: Share;
    /** Absent when the changed lines are unknown. */
    changed?: Share;
    uncovered: {
        file: string;
        line: number;
        last: number;
    }[];
    /** The changed files that the coverage does not mention: those that count as not run, and the others. */
    unrun: AbsentFile[];
    unmeasured: AbsentFile[];
    /** Fewer of the changed lines ran than `min-coverage` asks. */
    isTooLow: boolean;
    baselinePercent?: number;
}
/** A line that ran anywhere ran. */
export declare function coveredFile(path: string, hit: Ranges, missed: Ranges): CoveredFile;
export declare function joinCoverage(parts: Coverage[]): Coverage | undefined;
export declare function figuresOf({ files, unmentioned, compared, minimum, baselinePercent }: Coverage): CoverageFigures;
/** Rounded down, so that one missed line never shows as 100. */
export declare function percentOf(share: Share | undefined): number | undefined;
