// Takes the place of the package string-width in yargs. That package's tables of emoji take longer to load than a small
// run takes, and help texts have none.
import { stripVTControlCharacters } from 'node:util';

export default function textWidth(text: string): number {
  return [...stripVTControlCharacters(text)].length;
}
