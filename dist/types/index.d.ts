import type { ChangeList } from './model/change-list.js';
import { type GateOptions } from './model/gate.js';
import type { Report, Results } from './model/types.js';
import type { MarkdownOptions } from './render/markdown/options.js';
export type { ChangeList, ListedChange } from './model/change-list.js';
export type { GateOptions } from './model/gate.js';
export type { Counts, Diff, Problem, Report, Results, TestResult } from './model/types.js';
export type { MarkdownOptions } from './render/markdown/options.js';
/** The action's inputs of the same names, in camel case. */
export interface RunOptions extends GateOptions {
    runner?: string;
    tests?: readonly string[];
    args?: string;
    envs?: readonly string[];
    runnerVersion?: string;
    run?: string;
    results?: readonly string[];
    /** Globs of snapshots, which are compared with the default branch. */
    changes?: readonly string[];
    update?: string;
    format?: string;
    workingDirectory?: string;
    jobs?: number | 'auto';
    timeout?: number;
    retries?: number;
    /** `i/n`. */
    shard?: string;
    /** The path of a results.json. */
    baseline?: string;
    slowerBy?: number;
    sameName?: 'separate' | 'retries';
    keepEnv?: readonly string[];
    coverage?: readonly string[];
    minCoverage?: number;
    outputDir?: string;
    export?: readonly string[];
    /** Aborting stops the tests. The report still has those that ran. */
    signal?: AbortSignal;
}
export interface ReadOptions extends Pick<RunOptions, 'format' | 'workingDirectory'> {
    /** What problems call the stream, such as a file's name. */
    source?: string;
}
/** Counts the results and gives the verdict. Throws for wrong options, which must not loosen the gate. */
export declare function gate(results: Results, { name, failOn, allowEmpty }?: GateOptions): Report;
/** Runs tests or reads results, prints nothing, and gives the report. Rejects only for wrong options. */
export declare function run(options?: RunOptions): Promise<Report>;
/** Reads results in any format. A broken stream gives a problem, not a rejection. */
export declare function readResults(input: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> | Uint8Array, options?: ReadOptions): Promise<Results>;
/** The job summary or the comment, for a report of any release. */
export declare function renderMarkdown(report: Report, options?: MarkdownOptions): string;
/** The changes of a report of any release, as `--reporter changes` prints them. */
export declare function listChanges(report: Report, { maxBytes }?: {
    maxBytes?: number;
}): ChangeList;
