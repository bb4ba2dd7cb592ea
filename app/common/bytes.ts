/** Bytes that WebCrypto and pkijs accept without a cast. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** The same memory, seen as a Buffer. */
export function asBuffer(bytes: Uint8Array): Buffer<ArrayBuffer> {
  return Buffer.from(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.byteLength);
}

export const toHex = (bytes: Uint8Array): string => asBuffer(bytes).toString('hex');
export const toBase64 = (bytes: Uint8Array): string => asBuffer(bytes).toString('base64');
export const toLatin1 = (bytes: Uint8Array): string => asBuffer(bytes).toString('latin1');
export const fromHex = (text: string): Bytes => Buffer.from(text, 'hex');
export const fromBase64 = (text: string): Bytes => Buffer.from(text, 'base64');
export const utf8 = (text: string): Bytes => Buffer.from(text, 'utf8');
export const concatBytes = (parts: readonly Uint8Array[]): Bytes => Buffer.concat(parts);

/** Not constant-time: for public values only. */
export const equalBytes = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

/** Receives octets in order. A chunk is valid only during the call: copy it to keep it. */
export type Sink = (chunk: Uint8Array) => void;

/** All that `produce` writes. */
export function collect(produce: (sink: Sink) => void): Bytes {
  const chunks: Uint8Array[] = [];
  produce((chunk) => chunks.push(Buffer.from(chunk)));
  return concatBytes(chunks);
}
