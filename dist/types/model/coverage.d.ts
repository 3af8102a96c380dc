import { type Ranges } from './ranges.js';
import type { Coverage, CoveredFile } from './types.js';
export interface Share {
    hit: number;
    all: number;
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
    baselinePercent?: number;
}
/** A line that ran anywhere ran. */
export declare function coveredFile(path: string, hit: Ranges, missed: Ranges): CoveredFile;
export declare function joinCoverage(parts: Coverage[]): Coverage | undefined;
export declare function figuresOf({ files, compared, baselinePercent }: Coverage): CoverageFigures;
/** Rounded down, so that one missed line never shows as 100. */
export declare function percentOf(share: Share | undefined): number | undefined;
