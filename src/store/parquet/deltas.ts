/** Parquet's DELTA_BINARY_PACKED, for whole numbers that move in small steps: times, line numbers, millimetres. */
import { bitsFor, BitWriter, unpackBits } from "./bits.js";
import type { ThriftReader } from "./thrift.js";

const MINIBLOCK = 32;
const MINIBLOCKS = 4;
const BLOCK = MINIBLOCK * MINIBLOCKS;

/** These limits keep a step minus its block's least within 31 bits, and the first value's zigzag exact in a double. */
const MAX_STEP = 2 ** 30 - 1;
const MAX_FIRST = 2 ** 51;

const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);
const unzigzag = (value: number): number => (value % 2 === 1 ? -(value + 1) / 2 : value / 2);

const steps = new Int32Array(BLOCK);

/** Gives undefined if the steps between values are too large for this encoding to pay. */
export function encodeDeltas(values: Float64Array): Uint8Array | undefined {
  if (Math.abs(values[0]) > MAX_FIRST) return undefined;
  const out = new BitWriter(Math.ceil(values.length / BLOCK) * (4 * BLOCK + 16) + 32);
  for (const field of [BLOCK, MINIBLOCKS, values.length, zigzag(values[0])]) out.varint(field);
  for (let start = 1; start < values.length; start += BLOCK) {
    if (!writeBlock(out, values, start, Math.min(BLOCK, values.length - start))) return undefined;
  }
  return out.finish();
}

function writeBlock(out: BitWriter, values: Float64Array, start: number, count: number): boolean {
  let least = MAX_STEP;
  for (let index = 0; index < count; index++) {
    const step = values[start + index] - values[start + index - 1];
    if (step > MAX_STEP || step < -MAX_STEP) return false;
    steps[index] = step;
    if (steps[index] < least) least = steps[index];
  }
  steps.fill(least, count);
  out.varint(zigzag(least));
  const widths: number[] = [];
  for (let first = 0; first < BLOCK; first += MINIBLOCK) {
    let anyBits = 0;
    for (let index = first; index < first + MINIBLOCK; index++) anyBits |= steps[index] -= least;
    widths.push(bitsFor(anyBits));
    out.byte(bitsFor(anyBits));
  }
  for (let mini = 0; mini < MINIBLOCKS; mini++) out.pack(steps, mini * MINIBLOCK, MINIBLOCK, widths[mini]);
  return true;
}

export function decodeDeltas(reader: ThriftReader): Float64Array {
  const [, , count, first] = [reader.varint(), reader.varint(), reader.varint(), reader.varint()];
  const values = new Float64Array(count);
  values[0] = unzigzag(first);
  for (let start = 1; start < count; start += BLOCK) {
    const least = unzigzag(reader.varint());
    reader.bytes.subarray(reader.at, (reader.at += MINIBLOCKS)).forEach((bits, mini) => {
      unpackBits(reader.bytes, reader.at, bits, steps.subarray(mini * MINIBLOCK, (mini + 1) * MINIBLOCK));
      reader.at += (bits * MINIBLOCK) / 8;
    });
    const end = Math.min(start + BLOCK, count);
    for (let index = start; index < end; index++) values[index] = values[index - 1] + least + steps[index - start];
  }
  return values;
}
