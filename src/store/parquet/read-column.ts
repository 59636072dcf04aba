/** Reads back one column of one row group, as `column.ts` wrote it. */
import type { ColumnSpec, TextVector } from "../../domain/table.js";
import { joinBytes } from "./byte-streams.js";
import { decodeDeltas } from "./deltas.js";
import { decodePage, ENCODING, PAGE } from "./page.js";
import { decodeNumbers, decodeTexts, type NumericType, storedTypeOf } from "./plain.js";
import { decodeRuns } from "./runs.js";
import { ThriftReader, type ThriftStruct } from "./thrift.js";

/** Says where a column lies in a file. `count` of its rows have a value. */
export interface StoredColumn {
  bytes: Uint8Array;
  offset: number;
  codec: number;
  count: number;
}

interface Pages {
  /** Whether each row has a value. Absent where all do. */
  flags?: Int32Array;
  dictionary?: { bytes: Uint8Array; size: number };
  encoding: number;
  /** The reader is positioned at the values or their codes, and its bytes end where they do. */
  content: ThriftReader;
}

export function decodeTextColumn(column: StoredColumn): TextVector {
  const { flags, dictionary, content } = openPages(column);
  return { codes: spreadCodes(readCodes(content, column.count), flags), values: decodeTexts(dictionary!.bytes) };
}

export function decodeNumberColumn(column: StoredColumn, spec: ColumnSpec): Float64Array {
  const { count } = column;
  const pages = openPages(column);
  const { flags, dictionary, content } = pages;
  const stored = readNumbers(pages, count, storedTypeOf(spec));
  const scale = 10 ** (spec.decimals ?? 0);
  const pool = scale === 1 ? stored : stored.map((value) => value / scale);
  if (!dictionary && !flags) return pool;
  const codes = dictionary ? readCodes(content, count) : new Int32Array(count).map((_, index) => index);
  return lookUp(pool, spreadCodes(codes, flags));
}

/** The dictionary's values where there is one, else those of the rows. */
function readNumbers({ dictionary, encoding, content }: Pages, count: number, type: NumericType): Float64Array {
  if (dictionary) return decodeNumbers(dictionary.bytes, dictionary.size, type);
  if (encoding === ENCODING.deltas) return decodeDeltas(content);
  const bytes = content.bytes.subarray(content.at);
  const plain = encoding === ENCODING.byteStreams ? joinBytes(bytes, type === "float" ? 4 : 8) : bytes;
  return decodeNumbers(plain, count, type);
}

function openPages({ bytes, offset, codec, count }: StoredColumn): Pages {
  const reader = new ThriftReader(bytes, offset);
  let page = decodePage(reader, codec);
  let dictionary;
  if (page.header[1] === PAGE.dictionary) {
    dictionary = { size: (page.header[7] as ThriftStruct)[1] as number, bytes: page.body };
    page = decodePage(reader, codec);
  }
  const { 1: length, 2: encoding } = page.header[5] as Record<number, number>;
  const content = new ThriftReader(page.body, 4);
  const flags = count < length ? decodeRuns(content, length, 1) : undefined;
  content.at = 4 + new DataView(page.body.buffer, page.body.byteOffset).getUint32(0, true);
  return { flags, dictionary, encoding, content };
}

function readCodes(content: ThriftReader, count: number): Int32Array {
  return decodeRuns(content, count, content.bytes[content.at++]);
}

/** Gives the codes to the rows that have a value, in turn, and -1 to the others. */
function spreadCodes(codes: Int32Array, flags: Int32Array | undefined): Int32Array {
  if (!flags) return codes;
  for (let row = 0, next = 0; row < flags.length; row++) flags[row] = flags[row] ? codes[next++] : -1;
  return flags;
}

function lookUp(pool: Float64Array, rowCodes: Int32Array): Float64Array {
  const values = new Float64Array(rowCodes.length);
  for (let row = 0; row < values.length; row++) values[row] = rowCodes[row] < 0 ? NaN : pool[rowCodes[row]];
  return values;
}
