/** `float` is stored in 32 bits; `time` is milliseconds since 1970 in UTC. */
export type ColumnType = "text" | "integer" | "float" | "double" | "time" | "boolean";

export interface ColumnSpec<Name extends string = string> {
  name: Name;
  type: ColumnType;
  unit?: string;
  /** If set, a `double` is rounded to this many decimals, which lets the store keep it as a whole number. */
  decimals?: number;
  description: string;
}

/** A table as users meet it: a view in SQL, a CSV file, a sheet. */
export interface TableSpec {
  name: string;
  description: string;
  columns: readonly ColumnSpec[];
}

export type Cell = string | number | boolean | null | undefined;

/** A small table. Each row has a `Cell` under each column's name; other keys are ignored. */
export interface Table extends TableSpec {
  rows: readonly object[];
}

/** A table whose rows come from some results. It has the same columns whatever they are. */
export interface View<Results> extends TableSpec {
  rowsOf(results: Results): readonly object[];
}

export function tableOf<Results>({ rowsOf, ...spec }: View<Results>, results: Results): Table {
  return { ...spec, rows: rowsOf(results) };
}

export function cellOf(row: object, column: ColumnSpec): Cell {
  return (row as Record<string, Cell>)[column.name];
}

/** A column of text: row i holds `values[codes[i]]`, or NULL where the code is -1. */
export interface TextVector {
  codes: Int32Array;
  values: string[];
}

/**
 * Rows held as columns. Every vector has `length` entries. NaN is NULL, and a column that is absent is all NULL.
 * A vector is never changed once its stage has filled it, so two columns may share one.
 */
export interface Batch<NumberName extends string = string, TextName extends string = string> {
  length: number;
  numbers: Partial<Record<NumberName, Float64Array>>;
  texts: Partial<Record<TextName, TextVector>>;
}

export function nullNumbers(length: number): Float64Array {
  return new Float64Array(length).fill(NaN);
}

/** A column's values, NULL throughout where it is absent. */
export function numbersOf<Name extends string>(batch: Batch<Name, string>, name: Name): Float64Array {
  return batch.numbers[name] ?? nullNumbers(batch.length);
}

export function hasNumber(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) return true;
  return false;
}

export function leastOf(values: Float64Array): number {
  let least = Infinity;
  for (let row = 0; row < values.length; row++) if (values[row] < least) least = values[row];
  return least;
}

export function greatestOf(values: Float64Array): number {
  let greatest = -Infinity;
  for (let row = 0; row < values.length; row++) if (values[row] > greatest) greatest = values[row];
  return greatest;
}

/** The values at these rows. */
export function valuesAt(
  values: Float64Array,
  rows: ArrayLike<number>,
  picked: Float64Array = new Float64Array(rows.length),
): Float64Array {
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]];
  return picked;
}

/** As `valuesAt`. The two are kept apart, since a function that meets one type of array stays fast. */
export function codesAt(codes: Int32Array, rows: ArrayLike<number>): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = codes[rows[at]];
  return picked;
}

/** The texts at these rows. */
export function textsAt(vector: TextVector | undefined, rows: ArrayLike<number>): TextVector | undefined {
  return vector && { codes: codesAt(vector.codes, rows), values: vector.values };
}

export function textAt(vector: TextVector | undefined, row: number): string | undefined {
  return vector && vector.codes[row] >= 0 ? vector.values[vector.codes[row]] : undefined;
}

export function constantText(value: string, length: number): TextVector {
  return { codes: new Int32Array(length), values: [value] };
}

/** Builds a text column from indices into a long list (-1 for NULL), naming only the entries in use. */
export function textFromIndices(indices: Int32Array, nameOf: (index: number) => string): TextVector {
  const codes = new Int32Array(indices.length);
  const values: string[] = [];
  const codeOf = new Map<number, number>([[-1, -1]]);
  let lastIndex = -1;
  let code = -1;
  for (let row = 0; row < indices.length; row++) {
    if (indices[row] !== lastIndex) {
      lastIndex = indices[row];
      if (!codeOf.has(lastIndex)) codeOf.set(lastIndex, values.push(nameOf(lastIndex)) - 1);
      code = codeOf.get(lastIndex)!;
    }
    codes[row] = code;
  }
  return { codes, values };
}

export function batchFromRows(columns: readonly ColumnSpec[], rows: readonly object[]): Batch {
  const batch: Batch = { length: rows.length, numbers: {}, texts: {} };
  for (const column of columns) {
    if (column.type === "text") {
      const codeOf = new Map<string, number>();
      const codes = new Int32Array(rows.length).fill(-1);
      for (let row = 0; row < rows.length; row++) {
        const text = cellOf(rows[row], column);
        if (text === null || text === undefined) continue;
        codes[row] = codeOf.get(String(text)) ?? codeOf.set(String(text), codeOf.size).size - 1;
      }
      batch.texts[column.name] = { codes, values: [...codeOf.keys()] };
    } else {
      const values = new Float64Array(rows.length);
      for (let row = 0; row < rows.length; row++) values[row] = Number(cellOf(rows[row], column) ?? NaN);
      batch.numbers[column.name] = values;
    }
  }
  return batch;
}

/** The reverse of `batchFromRows`, for text and numbers. */
export function rowsOfBatch<Row>(columns: readonly ColumnSpec[], { length, numbers, texts }: Batch): Row[] {
  const cellAt = ({ name, type }: ColumnSpec, row: number): Cell => {
    const value = type === "text" ? textAt(texts[name], row) : numbers[name]?.[row];
    return value === undefined || Number.isNaN(value) ? null : value;
  };
  return Array.from({ length }, (_, row) => {
    const cells: Record<string, Cell> = {};
    for (const column of columns) cells[column.name] = cellAt(column, row);
    return cells as Row;
  });
}
