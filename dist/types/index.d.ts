import type { GateOptions } from './report/gate.js';
import type { Report } from './report/model.js';
export type { Counts, Diff, Problem, Report, TestResult } from './report/model.js';
/** The action's inputs of the same names, in camel case. */
export interface RunOptions extends GateOptions {
    runner?: string;
    tests?: readonly string[];
    args?: string;
    envs?: readonly string[];
    runnerVersion?: string;
    run?: string;
    results?: readonly string[];
    format?: string;
    workingDirectory?: string;
    jobs?: number | 'auto';
    timeout?: number;
    outputDir?: string;
    /** Aborting stops the tests. The report still has those that ran. */
    signal?: AbortSignal;
}
/** Runs tests or reads results, prints nothing, and gives the report. Rejects only for wrong options. */
export declare function run(options?: RunOptions): Promise<Report>;
