/**
 * Memory for the arrays that last as long as a file's syntax. V8 starts a full collection for every 64 MB of plain
 * buffers, which on a large project is a hundred collections that free nothing. It does not count shared buffers.
 */
export const lastingBuffer = (bytes: number): ArrayBufferLike => new SharedArrayBuffer(bytes);

export const lastingIntegers = (count: number): Int32Array => new Int32Array(lastingBuffer(count * 4));
