// What a change costs its reviewer, in lines to read, and how much a freed unit is worth.
import { counted } from '../../../src/util/wording.js';
import { Refusal } from '../refusal.js';

export const maxLinesOption = {
  type: 'number',
  default: 1000,
  description: 'Make no move of more lines than this',
} as const;

export interface Size {
  /** The lines that move. */
  readonly lines: number;
  readonly files: number;
  /** The new entries that only keep the start-up order. No estimate knows of them. */
  readonly handovers?: number;
  /** The entries for units without source that the target gains, and the names that get their unit in front. */
  readonly precautions?: number;
}

const LINES_PER_PRECAUTION = 5;
const LINES_PER_FILE = 15;
const LINES_PER_UNIT = 250;

/** An entry that the code does not need is a blemish that stays, so it offsets a freed unit. */
const costOf = ({ lines, files, handovers = 0, precautions = 0 }: Size): number =>
  lines + precautions * LINES_PER_PRECAUTION + files * LINES_PER_FILE + handovers * LINES_PER_UNIT;

export const totalOf = (sizes: readonly Size[]): Size => ({
  lines: sizes.reduce((sum, { lines }) => sum + lines, 0),
  files: sizes.reduce((sum, { files }) => sum + files, 0),
  handovers: sizes.reduce((sum, { handovers = 0 }) => sum + handovers, 0),
  precautions: sizes.reduce((sum, { precautions = 0 }) => sum + precautions, 0),
});

export class Limits {
  /** What freeing one unit may cost. Who allows longer moves than the default also allows more of that. */
  readonly perUnit: number;

  constructor(readonly maxLines: number) {
    this.perUnit = LINES_PER_UNIT * Math.max(1, maxLines / maxLinesOption.default);
  }

  allows({ lines }: Pick<Size, 'lines'>): boolean {
    return lines <= this.maxLines;
  }

  /** Negative if the change is out of proportion. */
  gainOf(size: Size, freed: number): number {
    return freed * this.perUnit - costOf(size);
  }

  /** @throws Refusal */
  checkLines(size: Pick<Size, 'lines'>): void {
    if (!this.allows(size))
      throw new Refusal('too-large', `that is ${size.lines} lines or more, and --max-lines is ${this.maxLines}`);
  }

  /** @throws Refusal */
  checkProportion(size: Size, freed: number): void {
    if (this.gainOf(size, freed) >= 0) return;
    const { lines, files, handovers, precautions } = size;
    const parts = [
      `that moves ${counted(lines, 'line')} and changes ${counted(files, 'file')}`,
      handovers && `with ${counted(handovers, 'new entry', 'new entries')} to keep the start-up order`,
      precautions && `with ${counted(precautions, 'entry or qualifier', 'entries or qualifiers')} as a precaution`,
      'which is out of proportion',
    ];
    throw new Refusal('too-large', parts.filter(Boolean).join(', '));
  }
}
