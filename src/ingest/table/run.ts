import { addressOfEdge, edgeAt, findRun, LINES_AT, MEMORY, SPARE_AT, TEXT_COLUMNS, TEXTS_AT } from "../text/fields.js";

/** A column whose number may change within a run, and the range that it must stay in. */
export interface ColumnRange {
  column: number;
  /**
   * The limits are inclusive. NaN for both requires a cell that is empty or `-`. A `low` of -Infinity allows such a
   * cell, and any number.
   */
  low: number;
  high: number;
  isWhole?: boolean;
}

/**
 * A reader's offer to take in bulk the rows below one that it has just read, for as long as they differ from that row
 * only in the last digits of their time, and in numbers that stay within their ranges. Most rows of most logs do.
 */
export interface RowRun {
  /** There is a range for each column that is wanted as a number, and for any other that may change. */
  ranges: ColumnRange[];
  /** The characters of the time that may change: see `TimeTail`. */
  time: { column: number; start: number; end: number; minute: number };
  maxRows: number;
  /**
   * Receives the run's rows. `values` has an array for each range, and `digits` has the changing digits of each time;
   * both last only for the call. `lastCell` reads the last row.
   */
  take(values: Float64Array[], digits: Float64Array, lastCell: (column: number) => string): void;
}

/** A position in the text last searched: the edge before a line, and how many CRs and LFs lie before that line. */
export interface Cursor {
  edge: number;
  lineEnd: number;
}

/**
 * The limits of a run: its rows are as wide as the model row after `modelEdge`, and end by `lineEnds` and `byteLimit`.
 */
export interface RunBounds {
  modelEdge: number;
  width: number;
  lineEnds: number;
  byteLimit: number;
}

const MAX_RANGES = 63;
const MAX_ROWS = 1024;
const [RANGES_AT, OUT_AT] = [SPARE_AT + 16, SPARE_AT + 2048];
/** The cursor as addresses, and then the edge before the run's last row. */
const CURSOR_ADDRESSES = new Int32Array(MEMORY, SPARE_AT, 3);
/** Each range takes 24 bytes: its column, whether it is whole, and its two limits. */
const RANGE_WORDS = new Int32Array(MEMORY, RANGES_AT, 6 * MAX_RANGES);
const RANGE_LIMITS = new Float64Array(MEMORY, RANGES_AT, 3 * MAX_RANGES);
const OUT = new Float64Array(MEMORY, OUT_AT, (MAX_RANGES + 1) * MAX_ROWS);

/** Takes the rows of a run, moves the cursor past them, and gives their number. It writes over `TEXT_COLUMNS`. */
export function takeRun(
  run: RowRun,
  texts: Int32Array,
  cursor: Cursor,
  { modelEdge, width, lineEnds, byteLimit }: RunBounds,
  cellAt: (edge: number) => string,
): number {
  const { ranges, time } = run;
  if (ranges.length > MAX_RANGES) return 0;
  const steady = texts.filter((column) => column !== time.column && !ranges.some((range) => range.column === column));
  TEXT_COLUMNS.set(steady);
  ranges.forEach(({ column, low, high, isWhole }, at) => {
    RANGE_WORDS[6 * at] = column;
    RANGE_WORDS[6 * at + 1] = isWhole ? 1 : 0;
    RANGE_LIMITS[3 * at + 1] = low;
    RANGE_LIMITS[3 * at + 2] = high;
  });
  CURSOR_ADDRESSES[0] = addressOfEdge(cursor.edge);
  CURSOR_ADDRESSES[1] = LINES_AT + 4 * cursor.lineEnd;
  // prettier-ignore
  const count = findRun(
    SPARE_AT, LINES_AT + 4 * lineEnds, byteLimit, Math.min(run.maxRows, MAX_ROWS), addressOfEdge(modelEdge), 4 * width,
    TEXTS_AT, steady.length, 4 * time.column, time.start, time.end, time.minute,
    RANGES_AT, ranges.length, OUT_AT, 8 * MAX_ROWS,
  );
  if (count === 0) return 0;
  cursor.edge = edgeAt(CURSOR_ADDRESSES[0]);
  cursor.lineEnd = (CURSOR_ADDRESSES[1] - LINES_AT) >> 2;
  const column = (at: number): Float64Array => OUT.subarray(at * MAX_ROWS, at * MAX_ROWS + count);
  run.take(
    ranges.map((_, at) => column(at + 1)),
    column(0),
    (index) => cellAt(edgeAt(CURSOR_ADDRESSES[2]) + index),
  );
  return count;
}
