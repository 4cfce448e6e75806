import type { ReportResult } from './report.js';
import { tableAsCsv, tableAsText } from './table.js';

/** What a report prints on standard output. */
export function render(result: ReportResult, format: string): string {
  if (format === 'json') return `${JSON.stringify(result.json, undefined, 2)}\n`;
  if (format === 'csv') return tableAsCsv(result.csv);
  return result.renderings?.[format] ?? asText(result);
}

function asText({ text }: ReportResult): string {
  return text
    .filter((block) => typeof block === 'string' || block.rows.length > 0)
    .map((block) => `${typeof block === 'string' ? block : tableAsText(block).join('\n')}\n`)
    .join('\n');
}
