/** Parquet's hybrid of run lengths and bit packing, for a dictionary's codes and for the flags of NULLs. */
import { BitWriter, unpackBits } from "./bits.js";
import type { ThriftReader } from "./thrift.js";

/** Packed values come in groups of this many. */
const GROUP = 8;

/** A shorter run saves less than its header and the next one cost. */
const MIN_RUN_BITS = 32;

/** One value, `count` times. */
export function encodeRun(value: number, count: number, bits: number): Uint8Array {
  const out = new BitWriter(12);
  writeRun(out, value, count, bits);
  return out.finish();
}

export function encodeRuns(values: Int32Array, bits: number): Uint8Array {
  const { length } = values;
  const out = new BitWriter(Math.ceil(length / GROUP) * (bits + 4) + 16);
  const minRun = Math.max(GROUP, MIN_RUN_BITS / bits);
  let packFrom = 0;
  for (let start = 0; start < length;) {
    const value = values[start];
    let end = start + 1;
    while (end < length && values[end] === value) end++;
    if (end - start < minRun) {
      start += GROUP * Math.ceil((end - start) / GROUP);
      continue;
    }
    writePacked(out, values, packFrom, start, bits);
    writeRun(out, value, end - start, bits);
    packFrom = start = end;
  }
  writePacked(out, values, packFrom, length, bits);
  return out.finish();
}

function writeRun(out: BitWriter, value: number, count: number, bits: number): void {
  out.varint(2 * count);
  for (let bit = 0; bit < bits; bit += 8) out.byte(value >>> bit);
}

function writePacked(out: BitWriter, values: Int32Array, start: number, end: number, bits: number): void {
  const groups = Math.ceil((end - start) / GROUP);
  if (groups === 0) return;
  out.varint(2 * groups + 1);
  out.pack(values, start, groups * GROUP, bits);
}

export function decodeRuns(reader: ThriftReader, count: number, bits: number): Int32Array {
  const values = new Int32Array(count);
  const { bytes } = reader;
  for (let start = 0; start < count;) {
    const header = reader.varint();
    if (header % 2 === 0) {
      let value = 0;
      for (let bit = 0; bit < bits; bit += 8) value |= bytes[reader.at++] << bit;
      values.fill(value, start, (start += header / 2));
    } else {
      const groups = (header - 1) / 2;
      unpackBits(bytes, reader.at, bits, values.subarray(start, (start += groups * GROUP)));
      reader.at += groups * bits;
    }
  }
  return values;
}
