// A binary form stores the length of each name, and of itself. An edit gives only the new name.
import { parseBinaryForm, type WideName } from '../semantics/forms/binary-form.js';
import type { Edit } from '../source/edit.js';
import { PasmodError } from '../source/problem.js';

/**
 * The edits of one binary form as bytes, with those that correct its lengths, in order.
 * @throws PasmodError if a name gets too long.
 */
export function asBinaryFormEdits(edits: readonly Edit[]): Edit[] {
  const [{ file }] = edits;
  const { lengths, resourceName, wideName } = parseBinaryForm(file);
  const inBytes = edits.map((edit) =>
    wideName && edit.start === resourceName?.start
      ? asWideName(edit, wideName)
      : { ...edit, text: Buffer.from(edit.text).toString('latin1') },
  );
  const corrections = lengths.flatMap(({ offset, size, start, end }): Edit[] => {
    const inside = inBytes.filter((edit) => start <= edit.start && edit.end <= end);
    if (inside.length === 0) return [];
    const length = inside.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), end - start);
    if (size === 1 && length > 255)
      throw new PasmodError('a binary form holds names of at most 255 bytes', file.location(0));
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(length, 0, size);
    return [{ file, start: offset, end: offset + size, text: bytes.toString('latin1') }];
  });
  return [...inBytes, ...corrections].sort((a, b) => a.start - b.start);
}

function asWideName(edit: Edit, { padding, isAligned }: WideName): Edit {
  const zeros = isAligned && edit.text.length % 2 === 0 ? '\0\0' : '\0';
  return { ...edit, end: edit.end + 2 + padding, text: Buffer.from(edit.text + zeros, 'utf16le').toString('latin1') };
}
