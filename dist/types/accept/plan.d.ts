import type { Acceptance, Results, TestResult } from '../model/types.js';
/** One snapshot file to write. */
export interface Change extends Acceptance {
    path: string;
    /** Whether the bytes come from a checkout in which git gives this file CRLF. */
    crlf?: boolean;
    /** It fits the pull request's head only once the base branch is merged. */
    behind?: boolean;
    /** What git passes the file through before it stores it. */
    filter?: string;
    /** Whether its name or a tool's configuration says that it is a snapshot. An update may write any file. */
    isKnown?: boolean;
}
interface Decision {
    change?: Change;
    /** Why there is none. */
    withheld?: string;
    /** Who else uses the snapshot, and what they made of it. */
    note?: string;
}
export interface AcceptPlan {
    changes: Change[];
    /** Changes that tests which have not confirmed them also depend on, each as a sentence without its stop. */
    cautions: string[];
    /** The tests whose output accepting does not take, by the reason. */
    leftOut: Map<string, TestResult[]>;
    /** Those of the changes that edit a source file. */
    inline: string[];
    /** By each path under which a test knows the snapshot. */
    decisions: Map<string, Decision>;
}
export declare const OWN_COMMAND = "needs its own command";
export declare function planAcceptance(results: Pick<Results, 'tests' | 'unowned' | 'snapshots'>): AcceptPlan;
/** The plan for only these of its changes. It says nothing of the others. */
export declare function narrowedTo(plan: AcceptPlan, changes: Change[]): AcceptPlan;
/** The changes that a patch, or a commit made without a checkout, can carry to the pull request's head. */
export declare function portable({ changes }: AcceptPlan): Change[];
/** Stands for the portable changes, byte for byte. Comments store it, so a plan's digest must never change. */
export declare function digestOf(plan: AcceptPlan): string;
/** The results with the plan's decisions on their diffs, where readers of results.json look for them. */
export declare function withDecisions(results: Results): Results;
export {};
