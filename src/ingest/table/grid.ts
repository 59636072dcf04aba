/** A row that is not empty. Cells are trimmed; a row may have fewer of them than its neighbours. */
export interface Row {
  /** The line of the file on which the row starts, or its number in its sheet, from 1. A header made of keys has 0. */
  line: number;
  cells: string[];
  /** The file stops in this row, with no line end, so it may be cut off. */
  unended?: true;
  /** Why the row cannot be read at all, as a sentence with a remedy. */
  fault?: string;
  /**
   * Set on a row that was scanned as bytes, for the columns wanted as numbers: NaN where the cell is empty, and Infinity
   * where it is no plain decimal, so that its text in `cells` must be read. Of `cells`, only those and the columns
   * wanted as text mean anything. Such a row is written over by the next.
   */
  numbers?: Float64Array;
}

/** The columns that a reader of rows looks at. */
export interface WantedColumns {
  texts: number[];
  numbers: number[];
}

/**
 * A row is scanned as bytes only if it lies below `afterLine`, is `width` cells wide, and does not repeat the header.
 */
export interface ScanPlan extends WantedColumns {
  width: number;
  afterLine: number;
  firstHeading: string | undefined;
}

export type RowTaker = (row: Row) => "stop" | void;

/** One way to read a file as rows and columns: its text parted at one delimiter, or one sheet of its workbook. */
export interface Grid {
  /** The file's name, for errors. */
  file: string;
  /** The delimiter, if the file is delimited text. */
  delimiter?: string;
  /** The sheet's name, if the file is a workbook. */
  sheet?: string;
  /** The kind of file where it is not text, such as `ODS`. A sheet with none is XLSX. */
  format?: string;
  /** Whether the workbook counts its days from 1904, which bears on times that are shown as bare numbers. */
  from1904?: boolean;
  /** Gives the text's encoding, which may change until all rows have been read. */
  encoding(): string;
  /** Whole sentences on what the file lacks, such as the results of its formulas. Final once the rows have been read. */
  warnings?(): string[];
  /** Streams every row, some at a time. Starts again at each call. */
  rows(): AsyncIterable<Row[]>;
  /** Gives the rows one by one, several times faster than `rows`. Only text that can be read as bytes has it. */
  scan?(plan: ScanPlan, take: RowTaker): Promise<void>;
}

/** The keys of `ReadOptions` that bear on any table. */
export interface TableOptions {
  encoding?: string;
  /** A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimal_mark?: "." | ",";
  sheet?: string;
}

const ENOUGH_CELLS = 2 ** 18;

/** The first `count` rows; fewer if there are no more, or if they are thousands of cells wide. */
export async function firstRows(grid: Grid, count: number): Promise<Row[]> {
  const first: Row[] = [];
  let cells = 0;
  for await (const rows of grid.rows()) {
    for (const row of rows) {
      cells += row.cells.length;
      if (first.push(row) >= count || cells >= ENOUGH_CELLS) return first;
    }
  }
  return first;
}
