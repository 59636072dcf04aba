/**
 * Parquet's BYTE_STREAM_SPLIT: every value's first byte, then every second byte, and so on. Neighbouring positions and
 * fields share their high bytes, which then stand together for the codec to remove.
 */

export function splitBytes(plain: Uint8Array, width: 4 | 8): Uint8Array {
  const words = new Int32Array(plain.buffer, plain.byteOffset, plain.length / 4);
  const streams = Buffer.allocUnsafe(plain.length);
  const stride = width / 4;
  const count = words.length / stride;
  for (let half = 0; half < stride; half++) {
    for (let from = half, to = 4 * half * count; from < words.length; from += stride, to++) {
      const word = words[from];
      streams[to] = word;
      streams[to + count] = word >> 8;
      streams[to + 2 * count] = word >> 16;
      streams[to + 3 * count] = word >> 24;
    }
  }
  return streams;
}

export function joinBytes(streams: Uint8Array, width: 4 | 8): Uint8Array {
  const plain = new Uint8Array(streams.length);
  for (let byte = 0, from = 0; byte < width; byte++) {
    for (let to = byte; to < plain.length; to += width) plain[to] = streams[from++];
  }
  return plain;
}
