import type { Changes, TestResult } from '../model/types.js';
import { type Cause } from './causes.js';
import { type Cluster, type Single } from './clusters.js';
/** Snapshots of which there is only one thing to say, such as that they are gone. */
export interface Batch {
    kind: 'batch';
    what: 'binary' | 'removed' | 'renamed';
    tests: TestResult[];
}
export type Item = Single | Cluster | Cause | Batch;
/** What there is to read, each thing once and the rarest first. */
export interface Reading {
    items: Item[];
    /** Changed lines that were too many to compare with the others. */
    unsorted: number;
}
export declare function readFailures(tests: readonly TestResult[]): Reading;
/** The committed snapshots. Each stands as a test that passes, so that it is shown as a failure's diff is. */
export interface ChangesReading extends Reading {
    files: TestResult[];
    /** Those in which only a tool's own header differs. */
    metadataOnly: string[];
}
export declare function readChanges({ files }: Changes): ChangesReading;
