import type { Report } from '../../report/model.js';
import type { MarkdownOptions } from './options.js';
export declare const MAX_SUMMARY_BYTES: number;
/** The report as GitHub Flavored Markdown, well formed at any size. */
export declare function renderMarkdown(report: Report, options?: MarkdownOptions): string;
