/** One column of one row group, in the encoding that suits its values: a dictionary, deltas, or split bytes. */
import type { ColumnSpec, TextVector } from "../../domain/table.js";
import { bitsFor } from "./bits.js";
import { splitBytes } from "./byte-streams.js";
import { encodeDeltas } from "./deltas.js";
import { findDistinct } from "./dictionary.js";
import { CODEC, ENCODING, encodePage, type Page, PAGE } from "./page.js";
import { encodeNumbers, encodeTexts, type NumericType, storedTypeOf } from "./plain.js";
import { encodeRun, encodeRuns } from "./runs.js";
import type { ThriftStruct } from "./thrift.js";

export interface EncodedColumn {
  dictionary?: Page;
  data: Page;
  encodings: number[];
  codec: number;
  /** Parquet's Statistics: 3 the NULLs, 5 the greatest value, 6 the least. With these a query skips files. */
  statistics: ThriftStruct;
}

/** The values that are not NULL. */
interface Content {
  encoding: number;
  parts: Uint8Array[];
  dictionary?: { bytes: Uint8Array; size: number };
}

/** Scratch space, because a column needs it only until its pages are cut. */
let present = new Int32Array(0);
let codes = new Int32Array(0);
let numbers = new Float64Array(0);

function reserve(length: number): void {
  if (present.length >= length) return;
  present = new Int32Array(length);
  codes = new Int32Array(length);
  numbers = new Float64Array(length);
}

export function encodeNulls(length: number): EncodedColumn {
  return pagesOf(length, 0, { encoding: ENCODING.plain, parts: [] });
}

export function encodeTextColumn(vector: TextVector): EncodedColumn {
  const { length } = vector.codes;
  reserve(length);
  const count = gatherCodes(vector.codes, present, codes);
  if (count === 0) return encodeNulls(length);
  return pagesOf(length, count, byDictionary(encodeTexts(vector.values), vector.values.length, count));
}

export function encodeNumberColumn(values: Float64Array, spec: ColumnSpec): EncodedColumn {
  const { length } = values;
  reserve(length);
  const { count, least, greatest } = gatherNumbers(values, present, numbers);
  if (count === 0) return encodeNulls(length);
  const type = storedTypeOf(spec);
  const [kept, min, max] = [numbers.subarray(0, count), Float64Array.of(least), Float64Array.of(greatest)];
  if (spec.decimals !== undefined) for (const vector of [kept, min, max]) scaleToWhole(vector, 10 ** spec.decimals);
  const column = pagesOf(length, count, least === greatest ? constant(min, type, count) : encodeVarying(kept, type));
  Object.assign(column.statistics, { 5: encodeNumbers(max, type), 6: encodeNumbers(min, type) });
  return column;
}

function constant(value: Float64Array, type: NumericType, count: number): Content {
  if (type === "boolean") return encodeVarying(numbers.subarray(0, count), type);
  return byDictionary(encodeNumbers(value, type), 1, count);
}

function encodeVarying(values: Float64Array, type: NumericType): Content {
  const distinct = type === "boolean" || type === "time" ? undefined : findDistinct(values, codes);
  // A dictionary pays only where its values come again.
  if (distinct && 4 * distinct.length <= values.length) {
    return byDictionary(encodeNumbers(distinct, type), distinct.length, values.length);
  }
  if (type === "double" || type === "float") {
    return {
      encoding: ENCODING.byteStreams,
      parts: [splitBytes(encodeNumbers(values, type), type === "float" ? 4 : 8)],
    };
  }
  const deltas = type === "boolean" ? undefined : encodeDeltas(roundDown(values));
  return { encoding: deltas ? ENCODING.deltas : ENCODING.plain, parts: [deltas ?? encodeNumbers(values, type)] };
}

/** `codes` holds the dictionary index of each of the `count` values. */
function byDictionary(bytes: Uint8Array, size: number, count: number): Content {
  const bits = Math.max(1, bitsFor(size - 1));
  const runs = size === 1 ? encodeRun(0, count, bits) : encodeRuns(codes.subarray(0, count), bits);
  return { encoding: ENCODING.dictionary, parts: [Uint8Array.of(bits), runs], dictionary: { bytes, size } };
}

/** `count` of the rows have a value. Where only some do, `present` says which. */
function pagesOf(length: number, count: number, { encoding, parts, dictionary }: Content): EncodedColumn {
  const isMixed = count > 0 && count < length;
  const levels = isMixed ? encodeRuns(present.subarray(0, length), 1) : encodeRun(Math.sign(count), length, 1);
  const levelsSize = new Uint8Array(Uint32Array.of(levels.length).buffer);
  // Codes and deltas are packed already, and leave Snappy nothing to find.
  const codec = encoding === ENCODING.byteStreams ? CODEC.snappy : CODEC.none;
  const header = { 1: PAGE.data, 5: { 1: length, 2: encoding, 3: ENCODING.runs, 4: ENCODING.runs } };
  return {
    dictionary:
      dictionary &&
      encodePage({ 1: PAGE.dictionary, 7: { 1: dictionary.size, 2: ENCODING.plain } }, [dictionary.bytes], codec),
    data: encodePage(header, [levelsSize, levels, ...parts], codec),
    encodings: [...(dictionary ? [ENCODING.plain] : []), ENCODING.runs, encoding],
    codec,
    statistics: { 3: BigInt(length - count) },
  };
}

function gatherCodes(from: Int32Array, flags: Int32Array, to: Int32Array): number {
  let count = 0;
  for (let row = 0; row < from.length; row++) {
    flags[row] = from[row] < 0 ? 0 : 1;
    if (from[row] >= 0) to[count++] = from[row];
  }
  return count;
}

function gatherNumbers(
  from: Float64Array,
  flags: Int32Array,
  to: Float64Array,
): Record<"count" | "least" | "greatest", number> {
  let count = 0;
  let least = Infinity;
  let greatest = -Infinity;
  for (let row = 0; row < from.length; row++) {
    const value = from[row];
    if (Number.isNaN(value)) {
      flags[row] = 0;
      continue;
    }
    flags[row] = 1;
    to[count++] = value;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return { count, least, greatest };
}

function scaleToWhole(values: Float64Array, scale: number): void {
  for (let index = 0; index < values.length; index++) values[index] = Math.round(values[index] * scale);
}

function roundDown(values: Float64Array): Float64Array {
  for (let index = 0; index < values.length; index++) values[index] = Math.floor(values[index]);
  return values;
}
