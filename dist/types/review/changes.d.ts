import type { Changes, TestResult } from '../model/types.js';
import type { Reading } from './types.js';
/** The committed snapshots. Each stands as a test that passes, so that it is shown as a failure's diff is. */
export interface ChangesReading extends Reading {
    snapshots: TestResult[];
    /** How many files they are in. */
    files: number;
    /** The files in which only a tool's own header differs. */
    metadataOnly: string[];
}
export declare function readChanges({ files, clues }: Changes): ChangesReading;
