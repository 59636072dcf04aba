import { DataType, type RecordBatch } from "apache-arrow";
import { type Literal, textOfLiteral } from "../../domain/literal.js";
import type { ColumnSpec } from "../../domain/table.js";
import { literalAt, rowsOf, vectorsOf } from "./cells.js";

/** The page keeps a million rows of ten columns, or the like. */
const MAX_CELLS = 10_000_000;

export interface Column {
  index: number;
  name: string;
  /** The name, with the unit where a view has a column of that name. */
  label: string;
  kind: "number" | "time" | "text";
}

function kindOf(type: DataType): Column["kind"] {
  if (DataType.isInt(type) || DataType.isFloat(type) || DataType.isDecimal(type)) return "number";
  return DataType.isTimestamp(type) || DataType.isDate(type) ? "time" : "text";
}

/** The rows of a query, kept as Arrow's columns and turned into values only when shown. */
export class Result {
  columns: Column[] = [];
  length = 0;
  /** The query has more rows than the page keeps. */
  isTruncated = false;
  readonly batches: RecordBatch[] = [];

  constructor(
    readonly sql: string,
    private readonly knownColumns: readonly ColumnSpec[],
  ) {}

  /** Keeps a batch, or returns false if there is no more room. */
  add(batch: RecordBatch): boolean {
    if (this.batches.length === 0) {
      this.columns = batch.schema.fields.map(({ name, type }, index) => {
        const unit = this.knownColumns.find((column) => column.name === name)?.unit;
        return { index, name, label: unit ? `${name} (${unit})` : name, kind: kindOf(type) };
      });
    }
    this.isTruncated = this.length * this.columns.length >= MAX_CELLS;
    if (this.isTruncated) return false;
    this.batches.push(batch);
    this.length += batch.numRows;
    return true;
  }

  rows(from: number, to: number): Literal[][] {
    let start = 0;
    return this.batches.flatMap((batch) => {
      const first = Math.max(from - start, 0);
      const end = Math.min(to - start, batch.numRows);
      start += batch.numRows;
      return first < end ? rowsOf(batch, first, end) : [];
    });
  }

  /** The numbers in every `step`th row. Times are in milliseconds, and NULL is NaN. */
  numbers(column: Column, step = 1): number[] {
    return this.values(column, step, (value) => {
      if (typeof value === "number" || value === null) return value ?? NaN;
      return column.kind === "time" ? Date.parse(value as string) : Number(textOfLiteral(value));
    });
  }

  /** The texts in every `step`th row. */
  texts(column: Column, step = 1): string[] {
    return this.values(column, step, (value) => (value === null ? "NULL" : textOfLiteral(value)));
  }

  private values<Value>({ index }: Column, step: number, convert: (value: Literal) => Value): Value[] {
    const values: Value[] = [];
    let row = 0;
    for (const batch of this.batches) {
      const vector = vectorsOf(batch)[index];
      for (; row < batch.numRows; row += step) values.push(convert(literalAt(vector, row)));
      row -= batch.numRows;
    }
    return values;
  }
}
