/** Parquet's PLAIN encoding. Typed arrays are little-endian on every machine that Node and DuckDB both run on. */
import type { ColumnSpec, ColumnType } from "../../domain/table.js";

export type NumericType = Exclude<ColumnType, "text">;

const WORD = 2 ** 32;

/** A number with fixed decimals is stored as a count of its last digit. */
export function storedTypeOf({ type, decimals }: ColumnSpec): NumericType {
  return decimals === undefined ? (type as NumericType) : "integer";
}

export function encodeNumbers(values: Float64Array, type: NumericType): Uint8Array {
  if (type === "double") return new Uint8Array(values.slice().buffer);
  if (type === "float") return new Uint8Array(new Float32Array(values).buffer);
  if (type === "boolean") {
    const bits = new Uint8Array(Math.ceil(values.length / 8));
    values.forEach((value, index) => (bits[index >> 3] |= value << (index & 7)));
    return bits;
  }
  const words = new Int32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) {
    const whole = Math.floor(values[index]);
    words[2 * index] = whole;
    words[2 * index + 1] = Math.floor(whole / WORD);
  }
  return new Uint8Array(words.buffer);
}

export function decodeNumbers(bytes: Uint8Array, count: number, type: NumericType): Float64Array {
  const { buffer } = new Uint8Array(bytes); // a copy, which is aligned
  if (type === "double") return new Float64Array(buffer);
  if (type === "float") return new Float64Array(new Float32Array(buffer));
  if (type === "boolean")
    return Float64Array.from({ length: count }, (_, index) => (bytes[index >> 3] >> (index & 7)) & 1);
  const words = new Int32Array(buffer);
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) values[index] = words[2 * index + 1] * WORD + (words[2 * index] >>> 0);
  return values;
}

export function encodeTexts(texts: readonly string[]): Uint8Array {
  const bytes = Buffer.alloc(texts.reduce((size, text) => size + 4 + Buffer.byteLength(text), 0));
  let at = 0;
  for (const text of texts) {
    const length = bytes.write(text, at + 4);
    at = bytes.writeUInt32LE(length, at) + length;
  }
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decodeTexts(bytes: Uint8Array): string[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const texts: string[] = [];
  for (let at = 0; at < buffer.length;)
    texts.push(buffer.toString("utf8", at + 4, (at += 4 + buffer.readUInt32LE(at))));
  return texts;
}
