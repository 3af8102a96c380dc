export interface MarkdownOptions {
    /** The most UTF-8 bytes to produce; at least 16,384. Default: 1 MiB, the limit of a job summary. */
    maxBytes?: number;
    /** Links go to `${sourceUrl}/${file}#L${line}`. */
    sourceUrl?: string;
    /** The CI run's page, where what did not fit can be found. */
    runUrl?: string;
    /** Where report.html opens. */
    reportUrl?: string;
    /** The commit that was tested. */
    commit?: string;
    /** The command that accepts the new snapshots. Default: `goldgate accept results.json`. */
    accept?: string;
    /** For a comment: folds the tables, and keeps a green report to a line or two. */
    compact?: boolean;
}
