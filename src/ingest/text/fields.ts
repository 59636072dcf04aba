import { readFileSync } from "node:fs";
import { packagePath } from "../../domain/package.js";
import { MAX_COLUMNS, MAX_LINE_CHARS } from "../limits.js";

/** Text is searched this much at a time, so that it and its separators stay in the processor's cache. */
export const SLICE_BYTES = 2 ** 15;

const COMMA = 0x2c;
const PAGE_BYTES = 2 ** 16;
/** The longest line, a slice after it, and the padding that the search reads. */
const TEXT_BYTES = MAX_LINE_CHARS + PAGE_BYTES;
const [EDGES_AT, LINES_AT, VALUES_AT, LISTS_AT] = [1, 5, 9, 17].map((times) => times * TEXT_BYTES);
const [NUMBERS_AT, TEXTS_AT, CHANGED_AT, END] = [0, 1, 2, 3].map((list) => LISTS_AT + 4 * MAX_COLUMNS * list);

const memory = new WebAssembly.Memory({ initial: END / PAGE_BYTES });
const loops = new WebAssembly.Module(readFileSync(packagePath("dist", "fields.wasm")));
const { find, parse, parseSome, compare } = new WebAssembly.Instance(loops, { js: { memory } }).exports as {
  find(size: number, edges: number, lines: number, delimiter: number): number;
  parse(edges: number, count: number, values: number): void;
  parseSome(edges: number, columns: number, count: number, values: number): number;
  compare(edges: number, others: number, columns: number, count: number, changed: number): number;
};

/** The text last searched. Every log of this thread uses it, so nothing in it lasts across an `await`. */
export const TEXT = new Uint8Array(memory.buffer, 0, TEXT_BYTES);
/** The offsets in `TEXT` of its separators, which are called edges. The first entry is -1. */
export const EDGES = new Int32Array(memory.buffer, EDGES_AT, TEXT_BYTES).fill(-1, 0, 1);
/** The fields of the line last parsed, as numbers: NaN if empty, and Infinity if not a plain decimal. */
export const VALUES = new Float64Array(memory.buffer, VALUES_AT, TEXT_BYTES);
/** The columns that `parseColumns` and `changedColumns` look at, and those that the latter found. */
export const [NUMBER_COLUMNS, TEXT_COLUMNS, CHANGED] = [NUMBERS_AT, TEXTS_AT, CHANGED_AT].map(
  (address) => new Int32Array(memory.buffer, address, MAX_COLUMNS),
);
const LINES = new Int32Array(memory.buffer, LINES_AT, TEXT_BYTES);

/** Searches `head` and `tail`, joined. The delimiter is a byte. Gives the number of CRs and LFs. */
export function findSeparators(head: Uint8Array, tail: Uint8Array, delimiter = COMMA): number {
  const size = head.length + tail.length;
  TEXT.set(head);
  TEXT.set(tail, head.length);
  TEXT.fill(0, size, size + 16);
  return find(size, EDGES_AT + Int32Array.BYTES_PER_ELEMENT, LINES_AT, delimiter);
}

/** Gives the index in `EDGES` of the nth CR or LF that `findSeparators` found. */
export function edgeOfLineEnd(index: number): number {
  return (LINES[index] - EDGES_AT) >> 2;
}

/** Fills `VALUES` from field `from` up to, not including, field `to` of the line that follows an edge. */
export function parseFields(firstEdge: number, from: number, to: number): void {
  parse(EDGES_AT + 4 * (firstEdge + from), to - from, VALUES_AT + 8 * from);
}

/** These bits in the result of `parseColumns` say whether it found any number, and any text. */
export const [SOME_NUMBER, SOME_TEXT] = [1, 2];

/** Fills `VALUES` for the first `count` of `NUMBER_COLUMNS`, from the line that follows an edge. */
export function parseColumns(firstEdge: number, count: number): number {
  return parseSome(EDGES_AT + 4 * firstEdge, NUMBERS_AT, count, VALUES_AT);
}

/** Lists in `CHANGED` those of the first `count` of `TEXT_COLUMNS` in which two lines differ. Gives their number. */
export function changedColumns(firstEdge: number, otherEdge: number, count: number): number {
  return compare(EDGES_AT + 4 * firstEdge, EDGES_AT + 4 * otherEdge, TEXTS_AT, count, CHANGED_AT);
}
