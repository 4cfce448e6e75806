// Parses the binary format of forms: a signature and the components, with or without a resource header before them.
import { extensionOf } from '../../project/files/paths.js';
import { PasmodError } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import { DATA, type FormName, type FormObject, type FormProperty, type FormValue, MAX_NESTING } from './form.js';

/** A number in the file that counts the bytes from `start` to `end`. */
export interface LengthField {
  readonly offset: number;
  readonly size: 1 | 4;
  readonly start: number;
  readonly end: number;
}

export interface WideName {
  /** How many bytes follow its final zero. */
  readonly padding: number;
  /** Whether the header has to be a multiple of 4 bytes. Only Delphi leaves it at any size. */
  readonly isAligned: boolean;
}

export interface BinaryForm {
  readonly root: FormObject;
  /** The form's class in capitals, by which the program finds the resource. */
  readonly resourceName: FormName | undefined;
  /** Set if that name is in UTF-16. */
  readonly wideName?: WideName;
  /** The lengths of the resource and of the names, which an edit to a name has to correct. */
  readonly lengths: readonly LengthField[];
}

/** @throws PasmodError at the first thing that is not part of a form. */
export const parseBinaryForm = (file: SourceFile): BinaryForm => new BinaryFormParser(file).form();

/** The members of TValueType that are more than a fixed number of bytes. */
enum Tag {
  List = 1,
  String = 6,
  Identifier = 7,
  Binary = 10,
  Set = 11,
  LongString = 12,
  Collection = 14,
  WideString = 18,
  Utf8String = 20,
  /** Free Pascal's UnicodeString, but a Double in Delphi. */
  UnicodeString = 21,
}

/** The sizes of the other values, by their tags. */
const SIZES: Readonly<Partial<Record<number, number>>> = {
  ...{ 0: 0, 8: 0, 9: 0, 13: 0 },
  ...{ 2: 1, 3: 2, 4: 4, 19: 8, 22: 8 },
  ...{ 5: 10, 15: 4, 16: 8, 17: 8, 21: 8 },
};

/** A 32-bit resource file opens with an empty resource. Each header ends with fields of a fixed size. */
const [EMPTY_RESOURCE, HEADER_TAIL] = [32, 16];
/** The memory flags and the language in that tail, as Delphi writes them. */
const DELPHI_FLAGS = 0x0409_0000;

const [PREFIX, INHERITED, HAS_POSITION, INLINE] = [0xf0, 1, 2, 4];

class BinaryFormParser {
  private readonly bytes: Buffer;
  private readonly lengths: LengthField[] = [];
  private offset = 0;
  /** Free Pascal's TPF1 stores a class's name as a value, so that it may be longer than 255 bytes. */
  private hasTaggedClasses = false;

  constructor(private readonly file: SourceFile) {
    this.bytes = file.bytes;
  }

  form(): BinaryForm {
    const header =
      this.bytes[0] === 0 ? this.wideHeader() : { resourceName: this.bytes[0] === 0xff ? this.header() : undefined };
    const signature = this.bytes.toString('latin1', this.skip(4), this.offset);
    if (signature !== 'TPF0' && signature !== 'TPF1') this.fail('the signature TPF0 is missing');
    this.hasTaggedClasses = signature === 'TPF1';
    return { root: this.object(0), ...header, lengths: this.lengths };
  }

  /** Delphi writes this one for a name that is not ASCII: the sizes of the data and of the header, the type, the name. */
  private wideHeader(): Pick<BinaryForm, 'resourceName' | 'wideName'> {
    this.skip(EMPTY_RESOURCE);
    const offset = this.offset;
    const [dataSize, headerSize] = [this.count(), this.count()];
    const start = this.skip(4) + 4;
    while (this.bytes.readUInt16LE(this.skip(2)) !== 0);
    const resourceName = this.span(start, this.offset - 2, 'utf16le');
    const padding = offset + headerSize - HEADER_TAIL - this.offset;
    if (padding !== 0 && padding !== 2) this.fail('the resource header has the wrong size');
    const flags = this.bytes.readUInt32LE(this.skip(padding + HEADER_TAIL) + padding + 4);
    const isAligned = padding > 0 || (headerSize % 4 === 0 && flags !== DELPHI_FLAGS);
    this.lengths.push(
      { offset, size: 4, start: this.offset, end: this.offset + dataSize },
      { offset: offset + 4, size: 4, start: offset, end: this.offset },
    );
    return { resourceName, wideName: { padding, isAligned } };
  }

  /** The resource's type, its name, two bytes of flags, and its size. */
  private header(): FormName {
    this.skip(3);
    const start = this.offset;
    while (!this.takeEnd()) this.skip(1);
    const name = this.span(start, this.offset - 1);
    const offset = this.skip(6) + 2;
    this.lengths.push({ offset, size: 4, start: this.offset, end: this.offset + this.bytes.readUInt32LE(offset) });
    return name;
  }

  private object(depth: number): FormObject {
    this.checkDepth(depth);
    const flags = this.bytes[this.offset] >= PREFIX ? this.byte() : 0;
    if (flags & HAS_POSITION) this.value(depth);
    const { start, end } = this.className();
    const classStart = start + this.file.text.slice(start, end).search(/[^./]*$/);
    const name = this.shortString();
    return {
      kind: flags & INHERITED ? 'inherited' : flags & INLINE ? 'inline' : 'object',
      name: name.text ? name : undefined,
      unitName: classStart > start ? this.span(start, classStart - 1) : undefined,
      className: this.span(classStart, end),
      properties: this.untilEnd(() => this.property(depth)),
      children: this.untilEnd(() => this.object(depth + 1)),
    };
  }

  private className(): FormName {
    const tag = this.hasTaggedClasses ? this.byte() : Tag.String;
    if (tag !== Tag.LongString && tag !== Tag.Utf8String) return this.shortString();
    const start = this.skip(this.count());
    this.lengths.push({ offset: start - 4, size: 4, start, end: this.offset });
    return this.span(start, this.offset);
  }

  private property(depth: number): FormProperty {
    return { path: this.path(), value: this.value(depth) };
  }

  private value(depth: number): FormValue {
    this.checkDepth(depth);
    const tag = this.byte();
    if (tag === Tag.UnicodeString && extensionOf(this.file.path) === '.lfm') return this.longString(2);
    switch (tag) {
      case Tag.Identifier:
        return { kind: 'identifier', path: this.path() };
      case Tag.Set:
        return { kind: 'set', members: this.untilEnd(() => this.shortString()) };
      case Tag.List:
        return { kind: 'list', values: this.untilEnd(() => this.value(depth + 1)) };
      case Tag.Collection:
        return { kind: 'collection', items: this.untilEnd(() => this.item(depth + 1)) };
      case Tag.String:
        return { kind: 'string', content: this.shortString() };
      case Tag.LongString:
      case Tag.Utf8String:
        return this.longString(1);
      case Tag.WideString:
        return this.longString(2);
      default:
        this.skip(tag === Tag.Binary ? this.count() : (SIZES[tag] ?? this.fail(`${tag} is not a type of value`)));
        return DATA;
    }
  }

  private item(depth: number): FormProperty[] {
    if (this.bytes[this.offset] !== Tag.List) this.value(depth);
    if (this.byte() !== Tag.List) this.fail("a collection's item has no list of properties");
    return this.untilEnd(() => this.property(depth));
  }

  private path(): FormName[] {
    const { start, end } = this.shortString();
    let next = start;
    return this.file.text
      .slice(start, end)
      .split('.')
      .map(({ length }) => this.span(next, (next += length + 1) - 1));
  }

  private shortString(): FormName {
    const start = this.skip(this.byte());
    this.lengths.push({ offset: start - 1, size: 1, start, end: this.offset });
    return this.span(start, this.offset);
  }

  private longString(width: 1 | 2): FormValue {
    const start = this.skip(this.count() * width);
    return { kind: 'string', content: this.span(start, this.offset, width === 1 ? 'utf8' : 'utf16le') };
  }

  private span(start: number, end: number, encoding: BufferEncoding = 'utf8'): FormName {
    return { file: this.file, start, end, text: this.bytes.toString(encoding, start, end) };
  }

  private untilEnd<T>(read: () => T): T[] {
    const items: T[] = [];
    while (!this.takeEnd()) items.push(read());
    return items;
  }

  private takeEnd(): boolean {
    const isEnd = this.bytes[this.offset] === 0;
    if (isEnd) this.offset++;
    return isEnd;
  }

  private byte(): number {
    return this.bytes[this.skip(1)];
  }

  private count(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  /** Returns where the bytes start. */
  private skip(count: number): number {
    if (this.offset + count > this.bytes.length) this.fail('the file ends too early');
    this.offset += count;
    return this.offset - count;
  }

  private checkDepth(depth: number): void {
    if (depth > MAX_NESTING) this.fail(`there are more than ${MAX_NESTING} levels of nesting`);
  }

  private fail(reason: string): never {
    throw new PasmodError(`${reason}, at byte ${this.offset}`, this.file.location(0));
  }
}
