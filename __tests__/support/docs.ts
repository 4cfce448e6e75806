import { readText, repositoryRoot } from './scratch.js';

/** The fenced examples in one language on a page, such as "docs/reports.md". */
export function examplesIn(page: string, language: string): string[] {
  const blocks = [...readText(repositoryRoot, page).matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  return blocks.filter(([, name]) => name === language).map(([, , text]) => text);
}
