import type { Place, TestResult } from '../model/types.js';
/** Failures without a diff that have one reason. */
export interface Cause {
    kind: 'cause';
    tests: TestResult[];
    /** What the first of them says. */
    headline: string;
    /** The innermost frame in the repository, if they share it. */
    origin?: Place;
}
/** Groups failures by what they say, whatever the paths, numbers and addresses in it. */
export declare function causesOf(tests: readonly TestResult[]): Cause[];
