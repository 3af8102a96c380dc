import type { Report } from '../../model/types.js';
import { type Review } from '../../review/review.js';
import type { Layout, MarkdownOptions } from './options.js';
export declare const MAX_SUMMARY_BYTES: number;
/** The report as GitHub Flavored Markdown, well formed at any size. */
export declare function renderMarkdown(report: Report, options?: MarkdownOptions): string;
export declare function markdownOf(review: Review, options?: Layout): string;
