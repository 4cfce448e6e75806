// Writes binary forms for tests.
const short = (text: string) => Buffer.concat([Buffer.from([Buffer.byteLength(text)]), Buffer.from(text)]);
const END = Buffer.from([0]);

/** @param properties Each value is a name, or the bytes of another value with its tag. */
export const component = (type: string, name: string, properties = {}, ...children: Buffer[]) =>
  Buffer.concat([
    short(type),
    short(name),
    ...Object.entries<string | Buffer>(properties).flatMap(([key, value]) => [
      short(key),
      ...(typeof value === 'string' ? [Buffer.from([7]), short(value)] : [value]),
    ]),
    END,
    ...children,
    END,
  ]);

/** With a `resource` name, it has the header that Delphi writes. */
export function binaryForm(root: Buffer, resource?: string) {
  const data = Buffer.concat([Buffer.from('TPF0'), root]);
  if (!resource) return data;
  const size = Buffer.alloc(4);
  size.writeUInt32LE(data.length);
  return Buffer.concat([Buffer.from(`\xff\n\0${resource}\0\x30\x10`, 'latin1'), size, data]);
}

/** With the 32-bit header that Delphi writes for a name that is not ASCII. Other tools pad that name. */
export function wideForm(root: Buffer, resource: string, isPadded = false) {
  const data = binaryForm(root);
  const name = Buffer.from(resource + (isPadded && resource.length % 2 === 0 ? '\0\0' : '\0'), 'utf16le');
  const numbers = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
  const empty = numbers(0, 32, 0xffff, 0xffff, 0, 0, 0, 0);
  return Buffer.concat([
    empty,
    numbers(data.length, 28 + name.length, 0xaffff),
    name,
    numbers(0, isPadded ? 0x1010 : 0x4090000, 0, 0),
    data,
  ]);
}
